#pragma once

#include <span>

#include "platform/engines/common/planned_workload.h"
#include "platform/engines/leapfrog/hardware_config.h"
#include "platform/scenario/settings.h"

namespace joinsim::leapfrog {

/// Sizes the widths that `settings` leave unset to fit the workloads, and refuses a rule that is
/// too wide for a width that is set. `parameters` are the accelerator's.
void fitWidths(const Parameters& parameters, std::span<const PlannedWorkload> workloads,
               const Settings& settings, bool mayOnlyGrow);

/// Refuses a rule that is too wide for `parameters` as they are.
void requireWidths(const Parameters& parameters, const Program& program, const JoinPlan& plan);

/// Installs the factories for the RTL and for the registered blocks that `hardware` asks for.
/// Refuses parameters that are each in range, but together more than this build or its host can
/// simulate.
void completeConfig(HardwareConfig& hardware, const Settings& settings);

}  // namespace joinsim::leapfrog
