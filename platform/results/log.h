#pragma once

#include <ostream>

#include "platform/engines/run_description.h"
#include "platform/results/trace.h"

namespace joinsim {

/// Writes a line for each change and event of a finished trace. `run` gives the types and symbols
/// that decode the keys.
void writeLog(std::ostream& out, const Trace& trace, const RunDescription& run);

}  // namespace joinsim
