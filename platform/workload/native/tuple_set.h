#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <shared_mutex>
#include <span>
#include <vector>

#include "platform/workload/relations/tuples.h"

namespace joinsim::native {

/// A hash set of tuples, which lie in its slots so that a lookup takes one cache miss. Several
/// threads may add to it at once.
class TupleSet {
 public:
  explicit TupleSet(std::size_t arity) : arity_(arity), slots_(kFirstSlots * (arity + 1)) {}

  /// Adds each of `rows` that is not in the set yet, and appends it to `added`.
  void addNew(std::span<const Value> rows, Tuples& added);

 private:
  static constexpr std::size_t kFirstSlots = 64;

  // A slot is a mark and then the tuple. The mark is one of these, or odd and made from the hash.
  static constexpr Value kEmpty = 0;
  static constexpr Value kBeingWritten = 2;

  std::size_t firstSlotOf(std::uint64_t hash) const { return (hash & mask_) * (arity_ + 1); }
  /// Returns whether the tuple is new.
  bool add(const Value* tuple, std::uint64_t hash);
  void growFor(std::size_t tuples);

  const std::size_t arity_;
  std::size_t mask_ = kFirstSlots - 1;
  std::vector<Value> slots_;
  /// The tuples in the set, plus the rows that threads are adding. It has its own cache line, since
  /// all threads write it.
  alignas(64) std::atomic<std::size_t> reserved_ = 0;
  std::shared_mutex growth_;
};

}  // namespace joinsim::native
