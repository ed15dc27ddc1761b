#pragma once

#include "platform/engines/leapfrog/hardware_config.h"
#include "platform/scenario/settings.h"

namespace joinsim::leapfrog {

/// Sets `hardware` up to use the RTL that it asks for: some PEs' joins, or the whole join
/// accelerator. For the whole accelerator, it raises any latency that is too short for the RTL.
/// Throws InputError for a configuration that has no RTL. Whether this build includes the
/// accelerator's RTL in that configuration is checked later, at elaboration.
void installRtl(HardwareConfig& hardware, const Settings& settings);

}  // namespace joinsim::leapfrog
