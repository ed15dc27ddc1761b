#pragma once

#include <span>
#include <string>
#include <vector>

#include "platform/results/statistics.h"

namespace joinsim {

/// The columns of results.csv after the axes.
std::vector<std::string> resultColumns();
/// Those that hold numbers.
std::vector<std::string> numericColumns();

/// The columns and the breakdown of a point, from the statistics of its run for each seed. Numbers
/// are means, and `cycles_low` and `cycles_high` the 95% interval of that. If a run has not ended
/// well, the figures are its own.
Json figuresOf(std::span<const Json> runs);

/// A row for each of `rows`: its `values` on the `axes` of a manifest, and then its `columns`.
std::string csvOf(const Json& axes, const Json& rows, const std::vector<std::string>& columns);

}  // namespace joinsim
