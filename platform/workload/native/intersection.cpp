#include "platform/workload/native/intersection.h"

#include <cstring>

namespace joinsim::native {

// Compares four values of each operand at a time, with no data-dependent branch.
std::size_t merge(Values first, Values second, Value* out) {
  constexpr std::ptrdiff_t kLanes = 4;
  using Block [[gnu::vector_size(kLanes * sizeof(Value))]] = Value;
  const Value* a = first.data();
  const Value* b = second.data();
  const Value* const aEnd = a + first.size();
  const Value* const bEnd = b + second.size();
  std::size_t found = 0;
  while (aEnd - a >= kLanes && bEnd - b >= kLanes) {
    Block block;
    std::memcpy(&block, a, sizeof block);
    const auto isCommon = (block == b[0]) | (block == b[1]) | (block == b[2]) | (block == b[3]);
    for (int lane = 0; lane < kLanes; ++lane) {
      out[found] = a[lane];
      found += static_cast<std::size_t>(isCommon[lane] & 1);
    }
    const Value aLast = a[kLanes - 1];
    const Value bLast = b[kLanes - 1];
    a += kLanes * static_cast<std::ptrdiff_t>(aLast <= bLast);
    b += kLanes * static_cast<std::ptrdiff_t>(bLast <= aLast);
  }
  while (a != aEnd && b != bEnd) {
    const Value ofA = *a;
    const Value ofB = *b;
    out[found] = ofA;
    found += static_cast<std::size_t>(ofA == ofB);
    a += static_cast<std::ptrdiff_t>(ofA <= ofB);
    b += static_cast<std::ptrdiff_t>(ofB <= ofA);
  }
  return found;
}

std::size_t seekEach(Values few, Values many, Value* out) {
  const Value* at = many.data();
  const Value* const end = at + many.size();
  std::size_t found = 0;
  for (const Value value : few) {
    at = gallop(at, end, value);
    if (at == end) break;
    out[found] = value;
    found += static_cast<std::size_t>(*at == value);
  }
  return found;
}

std::size_t seekEach(Values few, const IndexedTrie& many, Value* out) {
  const std::vector<Value>& root = many.levels.front().values;
  std::size_t found = 0;
  for (const Value value : few) {
    const std::uint32_t place = many.lowerBound(value);
    out[found] = value;
    found += static_cast<std::size_t>(place < root.size() && root[place] == value);
  }
  return found;
}

}  // namespace joinsim::native
