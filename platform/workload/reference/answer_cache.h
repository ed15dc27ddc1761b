#pragma once

#include <functional>
#include <vector>

#include "platform/support/text_file.h"
#include "platform/workload/datalog/program.h"
#include "platform/workload/relations/fingerprint.h"

namespace joinsim {

/// Returns the program's answer from the cache in `folder`. On a miss, calls `evaluate` and stores
/// the result there. A process waits for another that is evaluating the same program.
std::vector<Fingerprint> cachedAnswer(const Program& program, const NamedFile& folder,
                                      const std::function<std::vector<Fingerprint>()>& evaluate);

}  // namespace joinsim
