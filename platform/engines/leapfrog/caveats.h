#pragma once

#include <string>
#include <vector>

#include "platform/engines/cost/assessment.h"
#include "platform/engines/leapfrog/hardware_config.h"

namespace joinsim::leapfrog {

/// A sentence for each resource of which `area` needs more than the FPGA has.
std::vector<std::string> excessesOver(const Device& device, const Area& area);

/// A sentence for each thing that a run's figures leave out, or that could not be built as it is.
std::vector<std::string> caveatsOf(const HardwareConfig& config, const Assessment& assessment,
                                   unsigned megahertz);

}  // namespace joinsim::leapfrog
