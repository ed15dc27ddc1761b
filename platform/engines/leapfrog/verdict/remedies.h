#pragma once

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict.h"

namespace joinsim::leapfrog {

/// Finds the bottleneck of a run, and the changes that would relieve it. No suggestion makes a step
/// shorter than it is in `buildable`.
Verdict verdictOn(Accelerator::Config config, Accelerator::Config buildable,
                  const CounterReader& run);

}  // namespace joinsim::leapfrog
