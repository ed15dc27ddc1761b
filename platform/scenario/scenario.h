#pragma once

#include <string>
#include <utility>
#include <vector>

#include "platform/scenario/run_config.h"
#include "platform/scenario/workload_keys.h"

namespace joinsim {

// The descriptions of the keys that no Parameters declare, for the listing and the schema.
inline constexpr const char* kEngineMeaning = "The hardware design to simulate";
inline constexpr const char* kPresetMeaning =
    "A named design, which gives every hardware key that you do not set";
inline constexpr const char* kTestbenchMeaning =
    "Timed steps that drive the accelerator or one block; docs/testbenches.md has their keys";

/// Throws InputError for a key that is neither common to all scenarios nor among `engineKeys`.
void requireScenarioKeys(const Settings& settings, std::vector<std::string> engineKeys);

inline constexpr const char* kOwnWorkload = "workload";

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
