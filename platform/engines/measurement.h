#pragma once

#include <functional>
#include <vector>

#include "platform/engines/common/monitor.h"
#include "platform/engines/common/outcome.h"
#include "platform/engines/cost/counter_reader.h"

namespace joinsim {

/// Gives the loads, the verdict and the cost of a run.
using Assess = std::function<Assessment(const CounterReader& run)>;

/// Empty if no time was spent.
std::vector<TimeSpent> asShares(std::vector<TimeSpent> breakdown);

/// Adds what `monitor` shows to an outcome that has its cycles. The breakdown is not in shares yet.
void read(const Monitor& monitor, Outcome& outcome);

/// Adds all that follows from those readings, and ends the samples of activity.
void assessReadings(unsigned megahertz, const Assess& assess, Outcome& outcome);

}  // namespace joinsim
