#pragma once

#include <string>
#include <utility>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/scenario/resolved_scenario.h"
#include "platform/scenario/settings.h"
#include "platform/workload/workload.h"

namespace joinsim {

/// The keys under workload.benchmark.
Parameters parametersOf(ThesisBenchmark& benchmark);

/// The keys under workload.generate for one relation.
Parameters parametersOf(GeneratedGraph& graph, const std::string& relation);

/// The workload keys that Parameters cannot describe, since their values are text or lists. Each
/// comes with its description.
std::vector<std::pair<std::string, std::string>> textKeys();

/// Reads the keys under `workload`. An error about a missing key points to `origin`.
WorkloadSpec readWorkload(const Settings& settings, const Location& origin);

/// The keys under `workload` with their values, as a resolved scenario has them. Paths are
/// absolute, so that the scenario runs from any folder.
ResolvedValues valuesOf(const WorkloadSpec& workload);

/// Every key that may stand under `workload` in `settings`. A `*` stands for a relation's name.
std::vector<std::string> workloadKeysFor(const Settings& settings);

}  // namespace joinsim
