#pragma once

#include <string>
#include <vector>

#include "modules/leapfrog/rtl/rtl_parameters.h"
#include "platform/engines/cost/area.h"

namespace joinsim::leapfrog {

/// What Yosys made of one module in one configuration.
struct Synthesized {
  bool isForFit = true;  ///< false if the row is kept back to check the fit
  std::string top;
  std::string changes;  ///< the parameters that differ from the table's base
  RtlParameters rtl;
  Area area;
  double picoseconds = 0;
};

/// The contents of synthesis.txt, which scripts/synthesize writes.
struct SynthesisTable {
  std::string rtlDigest;
  std::vector<Synthesized> rows;
};

const SynthesisTable& synthesisTable();

}  // namespace joinsim::leapfrog
