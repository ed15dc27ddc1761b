#pragma once

#include <string>

#include "platform/engines/experiment.h"

namespace joinsim {

/// The few lines that a run prints. They are the same on every run of a scenario.
std::string summaryOf(const Experiment& experiment, const Outcome& outcome);

}  // namespace joinsim
