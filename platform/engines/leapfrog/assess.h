#pragma once

#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/leapfrog/hardware_config.h"

namespace joinsim::leapfrog {

/// Derives the blocks' loads, the verdict and the cost from a run's counters.
Assessment assess(const HardwareConfig& config, const CounterReader& counters);

}  // namespace joinsim::leapfrog
