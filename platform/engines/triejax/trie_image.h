#pragma once

#include <span>

#include "modules/triejax/query.h"
#include "platform/workload/native/piece.h"
#include "platform/workload/relations/tuples.h"

namespace joinsim::triejax {

/// The tries of one rule in memory, laid out as in the paper's Figure 6. Each level has an array of
/// values, and each but the last has an array of where each value's children start. Each array
/// starts on a cache line.
class TrieImage {
 public:
  struct Level {
    ArrayRange values;
    std::uint64_t childRanges = 0;
  };
  using Trie = std::vector<Level>;

  explicit TrieImage(std::uint64_t base) : base_(base) {}

  /// Adds the trie of a set.
  Trie add(const Tuples& sorted);

  std::span<const std::byte> bytes() const { return std::as_bytes(std::span(words_)); }

  /// What lies at an address of the image.
  const Value* at(std::uint64_t address) const {
    return words_.data() + (address - base_) / sizeof(Value);
  }
  /// The Start of a thread that runs one part of a query over these tries.
  Start startOf(const Query& query, const native::JoinPart& part) const;

 private:
  ArrayRange narrowed(ArrayRange range, native::ValueRange values) const;
  std::uint64_t append(const std::vector<Value>& array);

  std::uint64_t base_;
  std::vector<Value> words_;
};

/// The query that joins `tries`, one for each atom, given the atoms that hold each variable.
Query compileQuery(const std::vector<std::vector<unsigned>>& atomsAt,
                   const std::vector<TrieImage::Trie>& tries);

}  // namespace joinsim::triejax
