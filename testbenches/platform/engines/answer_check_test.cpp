#include "platform/engines/common/answer_check.h"

#include "testbenches/support/programs.h"
#include "testbenches/support/sandbox.h"

namespace joinsim::testing {

TEST_CASE("The check takes the right tuples in any order, and nothing else") {
  const Program program = programOf(R"(
    .decl e, r(a: unsigned, b: unsigned)
    e(1, 2). e(3, 4).
    r(x, y) :- e(x, y).)");
  const auto verdictOn = [&](const std::vector<std::vector<Value>>& tuples) {
    Answer answer(program);
    for (const auto& tuple : tuples) answer.add(1, tuple);
    Outcome outcome;
    checkAnswers(program, {{{&answer}}}, {}, outcome);
    CHECK((outcome.status == Status::mismatch) == (outcome.check == Check::failed));
    return outcome.check;
  };
  CHECK(verdictOn({{3, 4}, {1, 2}}) == Check::passed);
  CHECK(verdictOn({{1, 2}}) == Check::failed);
  CHECK(verdictOn({{1, 2}, {1, 2}}) == Check::failed);
  CHECK(verdictOn({{1, 2}, {3, 4}, {3, 4}}) == Check::failed);
  CHECK(verdictOn({{1, 4}, {3, 2}}) == Check::failed);
  CHECK(verdictOn({{2, 1}, {4, 3}}) == Check::failed);
}

}  // namespace joinsim::testing
