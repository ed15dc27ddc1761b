#pragma once

#include <string>

#include "platform/engines/experiment.h"

namespace joinsim {

/// The text of `joinsim explain`: the resolved scenario, the join plans, the tries and the memory
/// layout.
std::string explanationOf(const Experiment& experiment);

}  // namespace joinsim
