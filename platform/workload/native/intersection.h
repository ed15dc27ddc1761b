#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "platform/workload/native/indexed_trie.h"

// Intersections of sorted values. Each writes the common values to `out`, which has room for the
// first operand and one more, and returns how many they are.
namespace joinsim::native {

using Values = std::span<const Value>;

/// The first value from `from` on that is at least `target`, by an exponential and a binary search.
inline const Value* gallop(const Value* from, const Value* end, Value target) {
  std::ptrdiff_t stride = 1;
  for (; stride <= end - from && from[stride - 1] < target; stride *= 2) from += stride;
  return std::lower_bound(from, from + std::min(stride - 1, end - from), target);
}

/// For operands of like size. `out` must not overlap them.
std::size_t merge(Values first, Values second, Value* out);

/// Seeks each of a few values in many. `out` may be where the few are.
std::size_t seekEach(Values few, Values many, Value* out);
std::size_t seekEach(Values few, const IndexedTrie& many, Value* out);

}  // namespace joinsim::native
