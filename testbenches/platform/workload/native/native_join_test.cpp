#include "platform/workload/native/native_join.h"

#include "platform/workload/reference/evaluator.h"
#include "platform/workload/workload.h"
#include "testbenches/support/catch.h"
#include "testbenches/support/random_recursive_program.h"

namespace joinsim::testing {
namespace {

using native::NativeJoin;

Program loaded(const std::string& text, const std::map<std::string, GeneratedGraph>& graphs = {}) {
  return loadWorkload({.source = SourceText{text, {"p.dl", 1}}, .graphs = graphs},
                      [](const std::string&) {});
}

void checkAgainstReference(const Program& program, unsigned threads) {
  const JoinPlan plan = planJoins(program, {});
  NativeJoin join(program, plan);
  Answer answer(program);
  join.run({.threads = threads, .answer = &answer});
  const std::vector<Fingerprint> expected = referenceAnswer(program);
  for (unsigned relation = 0; relation < expected.size(); ++relation) {
    CAPTURE(program.relations[relation].name);
    REQUIRE(answer.of(relation) == expected[relation]);
    REQUIRE(join.sizeOf(relation) == expected[relation].count);
  }
}

std::vector<Value> someValues(Dice& dice, unsigned most, Value lowest, Value highest) {
  std::set<Value> values;
  for (unsigned count = dice.between(0, most); count > 0; --count) {
    values.insert(dice.between(lowest, highest));
  }
  return {values.begin(), values.end()};
}

}  // namespace

TEST_CASE("Each native intersection finds the common values, also at the ends of their range") {
  Dice dice(1);
  for (unsigned round = 0; round < 3000; ++round) {
    const auto [lowest, highest] = dice.oneOf(
        std::array<std::pair<Value, Value>, 4>{{{0, 60}, {~0U - 60, ~0U}, {1000, 1400}, {0, ~0U}}});
    const std::vector<Value> few = someValues(dice, 40, lowest, highest);
    std::vector<Value> many = someValues(dice, 80, lowest, highest);
    if (!few.empty() && !std::ranges::binary_search(many, few.back())) {
      many.insert(std::ranges::lower_bound(many, few.back()), few.back());
    }
    std::vector<Value> expected;
    std::ranges::set_intersection(few, many, std::back_inserter(expected));

    Tuples rows(1);
    rows.addRows(many);
    std::vector<Value> out(few.size() + 1);
    const auto first = [&](std::size_t count) {
      return std::vector(out.data(), out.data() + count);
    };
    REQUIRE(first(native::merge(few, many, out.data())) == expected);
    REQUIRE(first(native::seekEach(few, many, out.data())) == expected);
    REQUIRE(first(native::seekEach(few, native::IndexedTrie(rows), out.data())) == expected);
  }
}

TEST_CASE("The native join agrees with the reference on random programs, recursive or not") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    Dice dice(seed);
    const std::string text =
        seed % 2 == 0 ? RandomProgram(dice).text : RandomRecursiveProgram(dice).text;
    CAPTURE(seed, text);
    checkAgainstReference(loaded(text), 1 + seed % 3);
  }
}

TEST_CASE(
    "The native join agrees with the reference on a large recursion, on any number of threads") {
  const Program program = loaded(R"(
      .decl e(a: number, b: number) .input e
      .decl linear(a: number, b: number) .printsize linear
      .decl doubled(a: number, b: number) .printsize doubled
      .decl apart(a: number, b: number) .printsize apart
      linear(a, b) :- e(a, b).   linear(a, c) :- linear(a, b), e(b, c).
      doubled(a, b) :- e(a, b).  doubled(a, c) :- doubled(a, b), doubled(b, c).
      apart(a, b) :- linear(a, b), !doubled(b, a).)",
                                 {{"e", {.nodes = 300, .edges = 500}}});
  for (const unsigned threads : {1U, 4U}) checkAgainstReference(program, threads);
}

TEST_CASE("The native join agrees with the reference on aggregates, ranges, records and symbols") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    Dice dice(seed);
    const RandomRecursiveProgram program(dice, RandomRecursiveProgram::Features::rich);
    CAPTURE(seed, program.text);
    checkAgainstReference(loaded(program.text), 1 + seed % 3);
  }
}

TEST_CASE("The native join can only count, and stops when its heartbeat throws") {
  const Program program = loaded(R"(
      .decl e(a: number, b: number) .input e
      .decl p(a: number, b: number, c: number, d: number) .printsize p
      p(a, b, c, d) :- e(a, b), e(b, c), e(c, d).)",
                                 {{"e", {.nodes = 100, .edges = 7000}}});
  const JoinPlan plan = planJoins(program, {});
  NativeJoin join(program, plan);
  native::ResultRing ring(2);
  join.run({.threads = 2, .ring = &ring});
  const std::uint64_t written = join.sizeOf(1);
  join.run({.threads = 2, .ring = &ring, .counts = true});
  CHECK(join.sizeOf(1) == written);
  CHECK(written > 10'000'000);

  unsigned beats = 0;
  const auto stopAtSecond = [&] {
    if (++beats == 2) throw std::out_of_range("enough");
  };
  CHECK_THROWS_AS(join.run({.heartbeat = stopAtSecond}), std::out_of_range);
}

TEST_CASE("A join's pieces cover it once, cut its hubs, and do not depend on the threads") {
  const Program program = loaded(R"(
      .decl e(a: number, b: number) .input e
      .decl t(a: number, b: number, c: number, d: number) .printsize t
      t(a, b, c, d) :- e(a, b), e(b, c), e(c, d), e(a, d), !e(c, a), a != c.)",
                                 {{"e", {GeneratedGraph::Shape::rmat, 256, 1500}}});
  const JoinPlan plan = planJoins(program, {});
  NativeJoin join(program, plan);
  Answer answer(program);
  join.run({.threads = 3, .answer = &answer, .pieceSize = 500});
  const std::vector<native::Piece> pieces = join.piecesOf(0);

  Fingerprint whole;
  for (const native::Piece& piece : pieces) {
    Fingerprint again;
    join.rejoin(0, piece, [&](native::Values rows) { again.addRows(rows, 4); });
    REQUIRE(again == piece.tuples);
    REQUIRE(piece.work.results == again.count);
    whole += again;
  }
  CHECK(whole == referenceAnswer(program)[1]);
  CHECK(std::ranges::count_if(pieces, [](const auto& piece) { return piece.prefix.size() == 2; }) >
        100);

  join.run({.threads = 1, .answer = &answer, .pieceSize = 500});
  CHECK(std::ranges::equal(pieces, join.piecesOf(0), [](const auto& one, const auto& other) {
    return one == other && one.work.kinds() == other.work.kinds();
  }));
}

}  // namespace joinsim::testing
