#pragma once

#include <cstdint>
#include <string>

#include <nlohmann/json.hpp>

#include "platform/engines/common/outcome.h"
#include "platform/engines/run_description.h"

namespace joinsim {

using Json = nlohmann::ordered_json;

std::uint64_t peakResidentBytes();

/// The statistics of a run. docs/usage.md gives the keys.
Json statisticsOf(const RunDescription& run, const Outcome& outcome, double totalSeconds);

/// Throws InputError for a file that holds anything else.
Json readStatistics(const NamedFile& file);

/// Parts of those.
Json costOf(const Assessment& assessment, const EnergyTable& table);
Json objectOf(const Change& change);

/// On one line if `indent` is negative.
std::string textOf(const Json& json, int indent);

}  // namespace joinsim
