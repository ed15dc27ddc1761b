#pragma once

#include <vector>

#include "platform/workload/datalog/program.h"

namespace joinsim {

/// Orders the relations that have rules, so that each is complete before a later stratum reads it.
/// Non-recursive relations that can run at the same time share a stratum.
/// Refuses negation and aggregation through recursion.
std::vector<Stratum> stratify(const Program& program);

}  // namespace joinsim
