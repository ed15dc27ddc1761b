#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "modules/leapfrog/interface/descriptor.h"
#include "platform/engines/leapfrog/memory_image.h"

namespace joinsim::leapfrog {

struct ImageOptions {
  PageSize pageSize;
  std::uint64_t capacity = 0;  ///< in nodes; facts beyond it are counted but not stored
  bool countsInPes = false;
  bool buildsTries = true;
};

/// The memory image of a program and its facts, with the methods that decode the accelerator's
/// results.
class ProgramImage {
 public:
  /// Reads memory at an offset from the start of the image.
  using ReadMemory = std::function<void(std::uint64_t offset, std::span<std::byte> into)>;

  ProgramImage() = default;
  ProgramImage(const Program& program, const JoinPlan& plan, const ImageOptions& options);

  const CompiledProgram& program() const { return program_; }
  std::uint32_t checksum() const { return headerOf(descriptor_).checksum; }
  const MemoryImage& facts() const { return facts_; }
  /// Whether the program writes a relation, or prints its size.
  bool isReported(unsigned relation) const { return isReported_[relation]; }

  // The image is descriptorBytes() followed by nodeBytes().
  std::span<const std::byte> descriptorBytes() const {
    return std::as_bytes(std::span(descriptor_));
  }
  std::span<const std::byte> nodeBytes() const { return std::as_bytes(std::span(facts_.nodes())); }

  /// Calls `visit` with the relation and the tuple of each record in `words`, which are whole
  /// records from the result ring.
  template <class Visit>
  void forEachRecord(std::span<const std::uint32_t> words, Visit visit) const {
    while (!words.empty()) {
      const unsigned relation = words.front();
      if (relation >= arities_.size() || arities_[relation] >= words.size()) refuseRecord();
      visit(relation, words.subspan(1, arities_[relation]));
      words = words.subspan(1 + arities_[relation]);
    }
  }

  // After a run:
  joinsim_relation directoryEntry(unsigned relation, const ReadMemory& read) const;
  /// Calls `visit` with each tuple of a stored relation. It does nothing for any other relation.
  void forEachStoredTuple(unsigned relation, const ReadMemory& read,
                          const std::function<void(Tuple)>& visit) const;

 private:
  [[noreturn]] static void refuseRecord();

  MemoryImage facts_;
  CompiledProgram program_;
  std::vector<std::uint32_t> descriptor_;
  std::vector<std::size_t> arities_;
  std::vector<bool> isReported_;
};

}  // namespace joinsim::leapfrog
