#pragma once

#include <span>
#include <string>
#include <vector>

#include "platform/results/statistics.h"

namespace joinsim {

/// The columns of results.csv after the axes.
std::vector<std::string> resultColumns();
/// The columns of results.csv that hold numbers.
std::vector<std::string> numericColumns();

/// Computes a point's columns and breakdown from its statistics, one for each seed. Numbers are
/// means, and `cycles_low` and `cycles_high` bound the 95% interval of the mean cycles. If a run
/// did not succeed, returns that run's figures.
Json figuresOf(std::span<const Json> runs);

/// Makes CSV text. Each line has a row's `values`, one for each of `axes`, and then its `columns`.
std::string csvOf(const Json& axes, const Json& rows, const std::vector<std::string>& columns);

}  // namespace joinsim
