#pragma once

#include <vector>

#include "platform/engines/experiment.h"

namespace joinsim {

/// The single changes that are worth simulating: each remedy in the run's verdict that could save
/// 1%, half of each size that a remedy would raise, and other variable orders.
std::vector<Change> candidatesFor(const Experiment& experiment, const Outcome& outcome);

}  // namespace joinsim
