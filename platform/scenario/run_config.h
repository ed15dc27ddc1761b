#pragma once

#include <string>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/scenario/energy_table.h"
#include "platform/scenario/resolved_scenario.h"
#include "platform/scenario/settings.h"
#include "tlm_sockets/clock/timing.h"

namespace joinsim {

/// In the order of Timing.
const std::vector<std::string>& timingNames();

/// The keys of a scenario that hold for every engine.
struct RunConfig {
  struct Sampling {
    unsigned marginPercent = 4;
    unsigned seed = 1;
  };

  unsigned version = 1;
  Timing timing = Timing::accurate;
  Cycles quantum{1024};
  Sampling sampling;
  Cycles maxCycles{1'000'000'000'000};
  Cycles traceFrom{0};
  Cycles traceTo{100'000};
  EnergyTable energy;

  void declare(Parameters& parameters);
};

/// The start of a resolved scenario: the keys that hold for every engine.
ResolvedScenario resolve(RunConfig run, const std::string& engine);

/// Gives `run` the energy figures of a kind of DRAM, unless `settings` have their own.
void priceDram(memory::DramKind kind, const Settings& settings, RunConfig& run, const Notes& notes);

}  // namespace joinsim
