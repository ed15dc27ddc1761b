#pragma once

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict.h"

namespace joinsim::leapfrog {

/// No suggestion makes a step shorter than it is in `buildable`.
Verdict verdictOn(Accelerator::Config config, Accelerator::Config buildable,
                  const CounterReader& run);

}  // namespace joinsim::leapfrog
