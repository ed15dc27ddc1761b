#pragma once

#include <functional>

#include "modules/gpulog/device/routine.h"
#include "modules/gpulog/device/warp.h"

namespace joinsim::gpulog {

/// Keeps in `lanes` only the lanes whose answer lies after their entry of `places`.
using Bisection = std::function<Routine(const PerLane& places, Mask& lanes)>;

/// Runs a binary search in each lane, and leaves the answers in `low`.
Routine bisect(Warp& warp, PerLane& low, PerLane& high, Mask lanes, const Bisection& test);

}  // namespace joinsim::gpulog
