#pragma once

#include <string>

#include "platform/results/statistics.h"

namespace joinsim {

// Each gives one HTML page that needs nothing else.

/// With `advice` in the statistics, it shows that.
std::string reportOfRun(const std::string& title, const Json& statistics);
/// `sweep` has a title, its axes, and for each point its values and its headline figures.
std::string reportOfSweep(const Json& sweep);
std::string reportOfDifference(const Json& difference);

}  // namespace joinsim
