#pragma once

#include <string>
#include <vector>

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/cost/area.h"

namespace joinsim::leapfrog {

/// The area of a block without RTL, summed from synthesised comparators, adders, multiplexers,
/// registers and RAMs. Control logic is left out, so the area is a lower bound.
struct PrimitiveEstimate {
  std::string part;  ///< the CostPart that it belongs to
  Area area;
  CriticalPath path = {};  ///< if one is known
};

/// Estimates every block of `config` that is outside join_accelerator.sv.
std::vector<PrimitiveEstimate> estimateFromPrimitives(const Accelerator::Config& config);

}  // namespace joinsim::leapfrog
