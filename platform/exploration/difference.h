#pragma once

#include <string>

#include "platform/results/statistics.h"

namespace joinsim {

/// What differs between the statistics of two runs: `sections`, each with a `title` and `rows` of a
/// name and two values, and `warnings` of what makes them hard to compare.
Json differenceOf(const Json& first, const Json& second);

/// For the terminal. `difference` also has the two runs' `names`.
std::string differenceText(const Json& difference);

}  // namespace joinsim
