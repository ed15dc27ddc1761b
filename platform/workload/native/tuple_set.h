#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "platform/workload/relations/tuples.h"

namespace joinsim::native {

/// A hash set of tuples, which lie in its slots so that a lookup takes one cache miss.
class TupleSet {
 public:
  explicit TupleSet(std::size_t arity) : arity_(arity), slots_(kFirstSlots * (arity + 1)) {}

  /// Adds those of the rows that neither it nor `known` holds, and appends them to `added`.
  void addNew(std::span<const Value> rows, Tuples& added, const TupleSet* known = nullptr);

 private:
  static constexpr std::size_t kFirstSlots = 64;

  /// A slot is a mark, which is 0 if it is empty, and then the tuple.
  static Value markOf(std::uint64_t hash) { return static_cast<Value>(hash >> 32) | 1; }
  std::size_t firstSlotOf(std::uint64_t hash) const { return (hash & mask_) * (arity_ + 1); }
  /// The slot that holds the tuple, or the empty one where it belongs.
  std::size_t slotOf(const Value* tuple, std::uint64_t hash) const;
  void put(std::size_t slot, const Value* tuple, std::uint64_t hash);
  void grow();

  std::size_t arity_;
  std::size_t size_ = 0;
  std::size_t mask_ = kFirstSlots - 1;
  std::vector<Value> slots_;
};

}  // namespace joinsim::native
