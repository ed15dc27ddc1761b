#include "modules/gpulog/kernels/bisect.h"

#include <numeric>

namespace joinsim::gpulog {

Routine bisect(Warp& warp, PerLane& low, PerLane& high, Mask lanes, const Bisection& test) {
  constexpr unsigned kInstructionsPerHalving = 6;
  PerLane middle{};
  while ((lanes = ballot(lanes, [&](unsigned lane) { return low[lane] < high[lane]; })) != 0) {
    forEachLane(lanes, [&](unsigned lane) { middle[lane] = std::midpoint(low[lane], high[lane]); });
    Mask liesAfter = lanes;
    co_await test(middle, liesAfter);
    warp.execute(kInstructionsPerHalving, lanes);
    forEachLane(liesAfter, [&](unsigned lane) { low[lane] = middle[lane] + 1; });
    forEachLane(lanes & ~liesAfter, [&](unsigned lane) { high[lane] = middle[lane]; });
  }
}

}  // namespace joinsim::gpulog
