#pragma once

#include <cstdint>

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/cost/assessment.h"

namespace joinsim::leapfrog {

/// Adds the area of `config` to the parts of `assessment`, creating any part that is missing, and
/// sets the critical path. PageMem is priced for `memoryNodes` nodes, unless it is RTL.
void addArea(const Accelerator::Config& config, std::uint64_t memoryNodes, Assessment& assessment);

}  // namespace joinsim::leapfrog
