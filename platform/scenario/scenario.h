#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/scenario/energy_table.h"
#include "platform/scenario/resolved_scenario.h"
#include "platform/scenario/settings.h"
#include "platform/workload/workload.h"
#include "tlm_sockets/clock/timing.h"

namespace joinsim {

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

/// The keys under workload.benchmark.
Parameters parametersOf(ThesisBenchmark& benchmark);

/// The keys under workload.generate for one relation.
Parameters parametersOf(GeneratedGraph& graph, const std::string& relation);

/// The workload keys that Parameters cannot describe, since their values are text or lists. Each
/// comes with its description.
std::vector<std::pair<std::string, std::string>> textKeys();

/// Throws InputError for a key that is neither common to all scenarios nor among `engineKeys`.
void requireScenarioKeys(const Settings& settings, std::vector<std::string> engineKeys);

/// Reads the keys under `workload`. An error about a missing key points to `origin`.
WorkloadSpec readWorkload(const Settings& settings, const Location& origin);

inline constexpr const char* kOwnWorkload = "workload";

/// The keys under `workload` with their values, as a resolved scenario has them. Paths are
/// absolute, so that the scenario runs from any folder.
ResolvedValues valuesOf(const WorkloadSpec& workload);

/// A checked scenario, apart from `engine`, `hardware` and `testbench`, which are the engine's to
/// read.
struct Scenario {
  /// An error about a missing key points to `origin`. `engineKeys` are accepted beside the common
  /// keys.
  Scenario(const Settings& settings, const Location& origin, std::vector<std::string> engineKeys);

  bool hasTestbench() const { return !testbench.empty(); }

  RunConfig run;
  /// Each workload with its key: first the scenario's own, which only a testbench may omit, and
  /// then those of the testbench's steps.
  std::vector<std::pair<std::string, WorkloadSpec>> workloads;
  ResolvedValues testbench;
};

}  // namespace joinsim
