#pragma once

#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict.h"
#include "platform/engines/dbmesh/testbed.h"

namespace joinsim::dbmesh {

/// Finds the bottleneck of a run, and the changes that would relieve it.
Verdict verdictOn(Hardware config, const CounterReader& run);

}  // namespace joinsim::dbmesh
