#include "modules/leapfrog/evaluator/page_allocator.h"

#include "testbenches/support/bench.h"

namespace joinsim::testing {

TEST_CASE("PageAllocator reuses freed pages, joins neighbours, and says what would have fitted") {
  leapfrog::Fault fault;
  leapfrog::PageAllocator allocator("allocator", leapfrog::PageSize(8), 8, fault);
  allocator.reset(16, 64);
  const auto first = allocator.allocate(1);
  const auto second = allocator.allocate(9);
  const auto third = allocator.allocate(8);
  CHECK(second == leapfrog::Extent{leapfrog::NodeAddress(24), 16});
  allocator.allocate(8);

  allocator.release(first);
  allocator.release(third);
  CHECK_THROWS_AS(allocator.allocate(16), leapfrog::Halted);
  CHECK(fault.cause() == JOINSIM_ERROR_MEMORY_FULL);
  CHECK(fault.detail() == 72);

  allocator.release(second);
  CHECK(allocator.allocate(32).first.index() == 16);
  CHECK(counterOf(allocator, "peak_nodes") == 56);
}

TEST_CASE("PageAllocator hands out aligned blocks, also of facts that lay on smaller pages") {
  leapfrog::Fault fault;
  leapfrog::PageAllocator allocator("allocator", leapfrog::PageSize(8), 32, fault);
  allocator.reset(80, 256);
  CHECK(allocator.allocate(1) == leapfrog::Extent{leapfrog::NodeAddress(96), 32});
  allocator.release({leapfrog::NodeAddress(8), 72});
  CHECK(allocator.allocate(32).first.index() == 32);
  CHECK(allocator.allocate(32).first.index() == 128);
}

}  // namespace joinsim::testing
