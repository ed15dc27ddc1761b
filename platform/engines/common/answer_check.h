#pragma once

#include <span>
#include <string>
#include <string_view>

#include "platform/engines/common/run_options.h"
#include "platform/workload/answer.h"

namespace joinsim {

struct NamedAnswer {
  const Answer* answer = nullptr;
  std::string prefix = {};  ///< of a diagnosis, such as "job 3: "
};

/// Records a mismatch in `outcome`, unless a relation is what `oracle` has derived.
void checkRelation(const Program& program, const NamedAnswer& answer, unsigned relation,
                   const Fingerprint& expected, std::string_view oracle, Outcome& outcome);

/// Holds each answer against the reference evaluator, and records the verdict in `outcome`. Runs
/// that share a reference cache evaluate each workload once.
void checkAnswers(const Program& program, std::span<const NamedAnswer> answers,
                  const RunOptions& options, Outcome& outcome);

}  // namespace joinsim
