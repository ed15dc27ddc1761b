#pragma once

#include "platform/results/statistics.h"

namespace joinsim {

/// A JSON Schema (draft 7) of a scenario. A file with `axes` is held to that of a sweep or a
/// search.
Json scenarioSchema();

}  // namespace joinsim
