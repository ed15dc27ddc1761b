#pragma once

#include <joinsim/config.h>
#include <joinsim/image.h>

#include "platform/engines/common/configured_engine.h"
#include "platform/engines/leapfrog/hardware_config.h"
#include "platform/scenario/scenario.h"

namespace joinsim {

/// An AcceleratorConfig, turned into hardware settings and checked like a scenario.
struct ResolvedConfig {
  /// `workload` overrides the scenario file, and `config.keys` override both. Throws InputError.
  explicit ResolvedConfig(const AcceleratorConfig& config, const Workload& workload = {});

  Parameters parameters() { return hardwareParameters(hardware, megahertz); }

  std::filesystem::path scenarioFile;
  Settings settings;
  RunConfig run;
  std::size_t preset = 0;
  leapfrog::HardwareConfig hardware;
  unsigned megahertz = leapfrog::kDefaultMegahertz;
};

/// Runs `work`, and reports an InputError that it throws as an SC_ERROR of `module`.
void reportingErrors(const sc_core::sc_object& module, const std::function<void()>& work);

}  // namespace joinsim
