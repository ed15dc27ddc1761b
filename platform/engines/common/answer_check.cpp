#include "platform/engines/common/answer_check.h"

#include <fmt/format.h>

#include "platform/workload/reference/answer_cache.h"
#include "platform/workload/reference/evaluator.h"

namespace joinsim {

void checkRelation(const Program& program, const NamedAnswer& answer, unsigned relation,
                   const Fingerprint& expected, std::string_view oracle, Outcome& outcome) {
  if (answer.answer->agreesWith(relation, expected)) return;
  const Fingerprint& found = answer.answer->of(relation);
  outcome.check = Check::failed;
  outcome.status = Status::mismatch;
  outcome.diagnosis.push_back(fmt::format(
      "{}wrong answer for {}: the hardware derived {} tuples with digest {:016x}, but {} derived "
      "{} with digest {:016x}",
      answer.prefix, program.relations[relation].name, found.count, found.digest, oracle,
      expected.count, expected.digest));
}

void checkAnswers(const Program& program, std::span<const NamedAnswer> answers,
                  const RunOptions& options, Outcome& outcome) {
  if (outcome.status != Status::ok || !options.check) return;
  const auto evaluate = [&] {
    outcome.evaluatedReference = true;
    return referenceAnswer(program, [&] {
      options.report({Progress::Stage::checking, outcome.cycles, outcome.results},
                     "interrupted after the simulation, while checking its answer");
    });
  };
  std::vector<Fingerprint> expected;
  try {
    expected = options.referenceCache ? cachedAnswer(program, *options.referenceCache, evaluate)
                                      : evaluate();
  } catch (const Failure& failure) {
    return failure.recordIn(outcome);
  }

  outcome.check = Check::passed;
  for (const NamedAnswer& answer : answers) {
    for (unsigned relation = 0; relation < expected.size(); ++relation) {
      checkRelation(program, answer, relation, expected[relation], "the reference evaluator",
                    outcome);
    }
  }
}

}  // namespace joinsim
