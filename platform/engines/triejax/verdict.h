#pragma once

#include "modules/triejax/core.h"
#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict.h"

namespace joinsim::triejax {

/// Finds the bottleneck of a run, and the changes that would relieve it.
Verdict verdictOn(Core::Config config, const CounterReader& counters);

}  // namespace joinsim::triejax
