#include "platform/engines/answer_check.h"

#include <exception>

#include "platform/workload/reference/answer_cache.h"
#include "platform/workload/reference/evaluator.h"

namespace joinsim {

void checkAnswers(const Program& program, std::span<const NamedAnswer> answers,
                  const std::function<bool()>& mayGoOn, Outcome& outcome,
                  const std::optional<NamedFile>& cacheFolder) {
  struct Interruption : std::exception {};
  const auto evaluate = [&] {
    outcome.evaluatedReference = true;
    return referenceAnswer(program, [&] {
      if (!mayGoOn()) throw Interruption();
    });
  };
  std::vector<Fingerprint> expected;
  try {
    expected = cacheFolder ? cachedAnswer(program, *cacheFolder, evaluate) : evaluate();
  } catch (const Interruption&) {
    outcome.status = Status::interrupted;
    outcome.diagnosis = {"interrupted after the simulation, while checking its answer"};
    return;
  }

  outcome.check = Check::passed;
  for (const auto& [answer, prefix] : answers) {
    for (unsigned relation = 0; relation < expected.size(); ++relation) {
      if (answer->agreesWith(relation, expected[relation])) continue;
      outcome.check = Check::failed;
      outcome.status = Status::mismatch;
      outcome.diagnosis.push_back(
          prefix + answer->disagreement(program, relation, expected[relation], "the reference"));
    }
  }
}

}  // namespace joinsim
