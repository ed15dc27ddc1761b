#include "modules/leapfrog/evaluator/page_allocator.h"

#include <algorithm>

namespace joinsim::leapfrog {

void PageAllocator::reset(std::uint64_t usedNodes, std::uint64_t capacity) {
  free_ = memory::FreeList(roundedUp(usedNodes));
  capacity_ = capacity;
  requireRoom(roundedUp(usedNodes));
}

void PageAllocator::requireRoom(std::uint64_t top) {
  if (top > capacity_) {
    fault_.halt(JOINSIM_ERROR_MEMORY_FULL, top,
                "global memory is full: it holds " + std::to_string(capacity_) +
                    " nodes, and this run needs at least " + std::to_string(top));
  }
  highestTop_ = std::max(highestTop_, top);
}

Extent PageAllocator::allocate(std::uint64_t nodes) {
  nodes = roundedUp(nodes);
  requireRoom(free_.placeFor(nodes) + nodes);
  const std::uint64_t start = free_.take(nodes);
  allocated_ += nodes / pageNodes_;
  return {NodeAddress(static_cast<std::uint32_t>(start)), nodes};
}

void PageAllocator::release(const Extent& extent) {
  const std::uint64_t first = roundedUp(extent.first.index());
  const std::uint64_t end = (extent.first.index() + extent.nodes) / blockNodes_ * blockNodes_;
  if (first < end) free_.giveBack(first, end - first);
}

}  // namespace joinsim::leapfrog
