#pragma once

#include "platform/engines/common/planned_workload.h"
#include "platform/engines/common/run_options.h"

namespace joinsim {

/// Times the native join on one core and on all, for an outcome whose sizes it must agree with.
void timeBaseline(const PlannedWorkload& workload, const RunOptions& options, Outcome& outcome);

}  // namespace joinsim
