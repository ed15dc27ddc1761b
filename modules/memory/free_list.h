#pragma once

#include <cstdint>
#include <map>

namespace joinsim::memory {

/// A first-fit allocator of address ranges. It has no upper limit, so callers check their own
/// capacity.
class FreeList {
 public:
  /// All addresses from `top` on are free.
  explicit FreeList(std::uint64_t top = 0) : top_(top) {}

  /// Where take() would start.
  std::uint64_t placeFor(std::uint64_t size) const;
  std::uint64_t take(std::uint64_t size);
  void giveBack(std::uint64_t start, std::uint64_t size);
  /// The address after the highest range that is taken.
  std::uint64_t top() const { return top_; }

 private:
  std::map<std::uint64_t, std::uint64_t> holes_;  ///< from start to end, all below top_
  std::uint64_t top_;
};

}  // namespace joinsim::memory
