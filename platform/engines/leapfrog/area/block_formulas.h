#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "platform/engines/leapfrog/area/rtl_sizes.h"

namespace joinsim::leapfrog {

/// What one block is made of. Each term counts something, such as the bits that a multiplexer
/// selects, and gets its coefficient from the synthesised rows of that block.
struct BlockTerms {
  double instances = 1;
  Area counted;  ///< RAMs and counters, whose size is known and needs no fit
  std::vector<double> luts;
  std::vector<double> flipFlops;
  std::vector<double> path;
};

struct BlockFormula {
  std::string_view top;   ///< the module that is synthesised
  std::string_view part;  ///< the CostPart that it belongs to
  std::string_view name;  ///< as messages call it
  BlockTerms (*termsOf)(const RtlSizes&);
};

/// The formulas of all blocks of join_accelerator.sv.
std::span<const BlockFormula> blockFormulas();

}  // namespace joinsim::leapfrog
