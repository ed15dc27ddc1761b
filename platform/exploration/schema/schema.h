#pragma once

#include "platform/results/statistics.h"

namespace joinsim {

/// The JSON Schema (draft 7) of scenario files. A file with `axes` is checked as a sweep or a
/// search instead.
Json scenarioSchema();

}  // namespace joinsim
