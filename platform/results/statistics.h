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

/// Reads a statistics file. Throws InputError for any other file.
Json readStatistics(const NamedFile& file);

/// Parts of the statistics: the `cost` object, and one entry of `suggestions`.
Json costOf(const Assessment& assessment, const EnergyTable& table);
Json objectOf(const Change& change);

/// The JSON as text; on one line if `indent` is negative.
std::string textOf(const Json& json, int indent);

}  // namespace joinsim
