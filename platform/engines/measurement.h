#pragma once

#include <functional>
#include <vector>

#include "platform/engines/common/monitor.h"
#include "platform/engines/common/outcome.h"
#include "platform/engines/cost/counter_reader.h"

namespace joinsim {

/// Gives the loads, the verdict and the cost of a run.
using Assess = std::function<Assessment(const CounterReader& run)>;

/// Scales a breakdown so that it sums to 1. The result is empty if no time was spent.
std::vector<TimeSpent> asShares(std::vector<TimeSpent> breakdown);

/// Copies the monitor's readings into `outcome`, whose cycles must be set. The breakdown is not
/// scaled to shares yet.
void read(const Monitor& monitor, Outcome& outcome);

/// Completes `outcome` from those readings: its seconds, its assessment, its last activity sample,
/// and its breakdown as shares.
void assessReadings(unsigned megahertz, const Assess& assess, Outcome& outcome);

}  // namespace joinsim
