#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "platform/workload/native/indexed_trie.h"

// Intersections of sorted values. Each writes the common values to `out`, and returns their number.
// `out` needs room for one value more than the first operand has.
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

/// Searches `many` for each value of `few`. `out` may be the same memory as `few`.
std::size_t seekEach(Values few, Values many, Value* out);
std::size_t seekEach(Values few, const IndexedTrie& many, Value* out);

}  // namespace joinsim::native
