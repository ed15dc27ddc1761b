#pragma once

#include <string>

#include "platform/results/statistics.h"

namespace joinsim {

/// Compares the statistics of two runs. The result has `sections`, each with a `title` and `rows`
/// of a name and two values, and `warnings` about anything that makes the runs hard to compare.
Json differenceOf(const Json& first, const Json& second);

/// Formats the result of differenceOf() for the terminal. The caller must add the two runs' `names`
/// to it.
std::string differenceText(const Json& difference);

}  // namespace joinsim
