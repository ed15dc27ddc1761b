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

/// Records a mismatch in `outcome` if a relation differs from `expected`. `oracle` names the source
/// of `expected` in the diagnosis.
void checkRelation(const Program& program, const NamedAnswer& answer, unsigned relation,
                   const Fingerprint& expected, std::string_view oracle, Outcome& outcome);

/// Compares each answer with the reference evaluator's, and records the result in `outcome`. Runs
/// that share a reference cache evaluate each workload once.
void checkAnswers(const Program& program, std::span<const NamedAnswer> answers,
                  const RunOptions& options, Outcome& outcome);

}  // namespace joinsim
