#pragma once

#include <cstdint>

#include "modules/base/block.h"
#include "modules/leapfrog/evaluator/compiled_program.h"
#include "modules/leapfrog/evaluator/fault.h"
#include "modules/memory/free_list.h"

namespace joinsim::leapfrog {

/// Hands out global memory in blocks of whole pages, at the lowest address that has room.
///
/// Timing: none of its own; a Stage charges each call.
class PageAllocator : public Block {
 public:
  PageAllocator(const sc_core::sc_module_name& name, PageSize pageSize, unsigned blockNodes,
                Fault& fault)
      : Block(name), pageNodes_(pageSize.nodes()), blockNodes_(blockNodes), fault_(fault) {}

  /// Starts with `capacity` nodes, of which the first `usedNodes` are taken.
  void reset(std::uint64_t usedNodes, std::uint64_t capacity);

  /// The most memory that any run has needed.
  std::uint64_t peakNodes() const { return highestTop_; }

  /// Halts the run if there is no room.
  Extent allocate(std::uint64_t nodes);
  /// Takes back the whole blocks within an extent.
  void release(const Extent& extent);

 private:
  std::uint64_t roundedUp(std::uint64_t nodes) const {
    return (nodes + blockNodes_ - 1) / blockNodes_ * blockNodes_;
  }
  void requireRoom(std::uint64_t top);

  const std::uint64_t pageNodes_;
  const std::uint64_t blockNodes_;
  Fault& fault_;
  std::uint64_t capacity_ = 0;
  memory::FreeList free_;
  std::uint64_t highestTop_ = 0;

  Counter allocated_{*this,
                     {"pages_allocated", "pages",
                      "Pages of global memory that the evaluator allocated. A page counts "
                      "again each time it is reused"}};
  Counter peak_{
      *this,
      {"peak_nodes", "nodes", "Size of the smallest global memory in which this run fits"},
      [this] { return highestTop_; }};
};

}  // namespace joinsim::leapfrog
