#pragma once

#include <vector>

#include "platform/engines/experiment.h"

namespace joinsim {

/// The single changes that are worth a run: each remedy of the verdict that could gain anything,
/// half of each size that those would raise, and other orders of the variables.
std::vector<Change> candidatesFor(const Experiment& experiment, const Outcome& outcome);

}  // namespace joinsim
