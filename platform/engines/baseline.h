#pragma once

#include "platform/engines/common/planned_workload.h"
#include "platform/engines/common/run_options.h"

namespace joinsim {

/// Times the native join on one core and on all, for an outcome whose sizes it must agree with.
/// It only counts what the hardware only `counts`.
void timeBaseline(const PlannedWorkload& workload, bool counts, const RunOptions& options,
                  Outcome& outcome);

}  // namespace joinsim
