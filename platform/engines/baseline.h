#pragma once

#include "platform/engines/common/planned_workload.h"
#include "platform/engines/common/run_options.h"

namespace joinsim {

/// Times the native join on one core and on all, and records the times in `outcome`. Relation sizes
/// that differ from the outcome's are a mismatch. With `counts`, the join only counts the relations
/// that the hardware only counts.
void timeBaseline(const PlannedWorkload& workload, bool counts, const RunOptions& options,
                  Outcome& outcome);

}  // namespace joinsim
