#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/expression.h"
#include "modules/base/parameters.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::memory {

/// The range of memory to which results are written, as a circular buffer.
struct ResultRegion {
  std::uint64_t base = 0;
  std::uint64_t bytes = 0;  ///< whole lines
  /// Called for each piece that has been written, in order. It must consume the piece before it
  /// returns, since the range is reused.
  std::function<void(std::uint64_t address, std::size_t words)> onWritten;
};

/// Gathers result words into 64-byte lines, and writes them to a ResultRegion.
///
/// Ports: `memory()`.
/// Timing: a full line goes out at once and keeps its slot until it is written. Words wait for a
/// free slot.
class WriteBuffer : public Block {
 public:
  struct Config {
    unsigned lines = 16;

    void declare(Parameters& parameters);
  };

  WriteBuffer(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  InitiatorSocket& memory() { return memory_.socket; }

  void setRegion(ResultRegion region);

  /// The first cycle in which the buffer has a free slot.
  Cycles roomAt() const { return writtenAt_[slot_]; }
  /// Takes words that are ready in cycle `at`. Returns the cycle in which the last was taken.
  Cycles put(std::span<const Value> words, Cycles at) {
    for (const Value word : words) {
      at = std::max(at, roomAt());
      line_[filled_++] = word;
      if (filled_ == line_.size()) writeLine(at);
    }
    return at;
  }
  /// Writes what is left. Returns the cycle by which all has been written.
  Cycles flush(Cycles at);

 private:
  void writeLine(Cycles at);
  void announce();

  AnnotatedPort memory_;
  ResultRegion region_;
  std::uint64_t offset_ = 0;
  std::uint64_t announced_ = 0;  ///< the offset up to which onWritten has been told
  std::array<Value, 16> line_{};
  std::size_t filled_ = 0;
  std::vector<Cycles> writtenAt_;  ///< per slot
  std::size_t slot_ = 0;
  Counter lines_{*this,
                 {"lines", "lines", "Lines of results that the write buffer wrote to memory"}};
  Counter words_{
      *this, {"words", "words", "32-bit words of results that the write buffer wrote to memory"}};
};

}  // namespace joinsim::memory
