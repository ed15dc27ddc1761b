#pragma once

#include <string>

#include "platform/results/statistics.h"

namespace joinsim {

// Each function returns one self-contained HTML page.

/// If the statistics hold `advice`, the page shows the advice instead of the run.
std::string reportOfRun(const std::string& title, const Json& statistics);
/// `sweep` has a title, its axes, and for each point its values and its headline figures.
std::string reportOfSweep(const Json& sweep);
std::string reportOfDifference(const Json& difference);

}  // namespace joinsim
