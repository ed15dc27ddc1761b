#pragma once

#include <cstdint>
#include <sys/mman.h>
#include <vector>

namespace joinsim {

/// An empty vector with room for `count` values, in huge pages if the system has them. A large
/// array is then quicker to touch for the first time, and to read at random.
template <class T>
std::vector<T> reservedInHugePages(std::size_t count) {
  std::vector<T> values;
  values.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPageBytes = 2 << 20;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(values.data()) % kPageBytes;
  if (count * sizeof(T) >= skipped + kPageBytes) {
    madvise(reinterpret_cast<char*>(values.data()) + skipped, count * sizeof(T) - skipped,
            MADV_HUGEPAGE);
  }
#endif
  return values;
}

}  // namespace joinsim
