#pragma once

#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict.h"
#include "platform/engines/gpulog/testbed.h"

namespace joinsim::gpulog {

/// Finds the bottleneck of a run, and the changes that would relieve it. `board` is the preset that
/// `config` started from.
Verdict verdictOn(Hardware config, Hardware board, const CounterReader& run);

}  // namespace joinsim::gpulog
