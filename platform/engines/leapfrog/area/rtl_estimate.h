#pragma once

#include <vector>

#include "platform/engines/leapfrog/area/block_formulas.h"

namespace joinsim::leapfrog {

/// What Yosys would make of all instances of one block.
struct BlockEstimate {
  const BlockFormula* block = nullptr;
  Area area;
  double picoseconds = 0;
};

/// What Yosys would make of join_accelerator.sv, from formulas that are fitted to the synthesis
/// table.
struct RtlEstimate {
  std::vector<BlockEstimate> blocks;
  CriticalPath path;

  Area area() const;
  /// The estimate of the block with this top module.
  const BlockEstimate& of(std::string_view top) const;
};

RtlEstimate estimateRtl(const RtlParameters& rtl);

/// Estimates one instance of a block, as if it were synthesised alone.
BlockEstimate estimateAlone(const BlockFormula& block, const RtlParameters& rtl);

}  // namespace joinsim::leapfrog
