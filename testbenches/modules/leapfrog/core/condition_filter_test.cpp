#include "modules/leapfrog/core/condition_filter.h"

#include "modules/leapfrog/core/leapfrog_join.h"
#include "testbenches/support/trie_memory.h"

namespace joinsim::testing {
namespace {

using enum Comparison;

const Expression kFirstVariable{{Operator::variable, 0}};

Constraint comparedWith(Comparison comparison, Value constant) {
  return {kFirstVariable, comparison, {{Operator::constant, constant}}, Type::unsignedNumber};
}

/// A ConditionFilter on a join of one iterator, over 10, 20, ... 80. Clause 1 holds 10 and 30.
struct FilterBench : Bench {
  FilterBench() {
    for (const unsigned iterator : {0U, 1U}) filter.memory(iterator).bind(memory.newPort());
    filter.setListener([this](Cycles at) { respondedAt = at; });
    elaborate();
  }

  std::string start(const leapfrog::Conditions& conditions) {
    rule.conditionsAt[task.level] = conditions;
    filter.setTask(task);
    filter.lfj(std::span(task.starts).first(task.clauses().size()), {}, 0_cy);
    return response();
  }

  std::string unstall(Cycles at) {
    filter.unstall(at);
    return response();
  }

  std::string response() {
    run();
    const std::string what = filter.matched() ? std::to_string(filter.matchedValue()) : "end";
    return what + " in cycle " + std::to_string(respondedAt.count());
  }

  TrieMemory memory{clock};
  leapfrog::LeapfrogJoin join{"join", clock, {1_cy, 1_cy, 2_cy, {}}, 1};
  leapfrog::ConditionFilter filter{
      "filter", clock, join, {{1_cy, 3_cy, 32_cy}, {}, {.iterators = 1}, nullptr, {}}};
  leapfrog::RuleShape rule{0, {{0}, {}}, {{}, {}}};
  leapfrog::Task task = rootTask(rule, {memory.addSlice(0, {10, 20, 30, 40, 50, 60, 70, 80}),
                                        memory.addSlice(16, {10, 30}, {100, 300})});
  Cycles respondedAt;
};

}  // namespace

TEST_CASE_METHOD(FilterBench, "ConditionFilter adds no time to a level without conditions") {
  CHECK(start({}) == "10 in cycle 3");
}

TEST_CASE_METHOD(FilterBench, "ConditionFilter turns a bound into a seek") {
  // Two comparisons, the header, a search, four probes, a search and the response.
  CHECK(start({.bounds = {comparedWith(greater, 35), comparedWith(atMost, 50)}}) ==
        "40 in cycle 10");
  CHECK(unstall(20_cy) == "50 in cycle 25");
  CHECK(unstall(30_cy) == "end in cycle 31");
  CHECK(counterOf(join, "matches") == 2);
}

TEST_CASE_METHOD(FilterBench,
                 "ConditionFilter finds nothing beyond the smallest and the largest key") {
  CHECK(start({.bounds = {comparedWith(less, 0)}}) == "end in cycle 1");
  CHECK(start({.bounds = {comparedWith(greater, ~0U)}}) == "end in cycle 1");
  CHECK(memory.accessed.empty());
}

TEST_CASE_METHOD(FilterBench, "ConditionFilter goes on past a match that fails a test") {
  // 10 is matched in 3 and rejected in 4. The join then takes 5 cycles, and the test one.
  CHECK(start({.tests = {comparedWith(notEqual, 10)}}) == "20 in cycle 10");
}

TEST_CASE_METHOD(FilterBench, "ConditionFilter rejects the values of a negated clause") {
  // As after a test, but each comparison follows a read.
  CHECK(start({.negations = {{1, true}}}) == "20 in cycle 12");
  CHECK(unstall(20_cy).starts_with("40 "));
  CHECK(counterOf(filter, "rejected") == 2);
}

TEST_CASE_METHOD(FilterBench,
                 "ConditionFilter hands the run of a negated clause down to its next variable") {
  CHECK(start({.negations = {{1, false}}}) == "10 in cycle 5");
  CHECK(filter.childStart(1) == NodeAddress(100));
  CHECK(unstall(20_cy).starts_with("20 "));
  CHECK(filter.childStart(1) == leapfrog::kNoSlice);
}

TEST_CASE_METHOD(FilterBench, "ConditionFilter computes a variable that is in no clause") {
  task.level = 1;
  task.values[0] = 5;
  const Expression thriceAndOne{{Operator::variable, 0},
                                {Operator::constant, 3},
                                {Operator::multiply},
                                {Operator::constant, 1},
                                {Operator::add}};
  CHECK(
      start({.bounds = {{{{Operator::variable, 1}}, equal, thriceAndOne, Type::unsignedNumber}}}) ==
      "16 in cycle 5");
  CHECK(unstall(10_cy) == "end in cycle 11");
}

}  // namespace joinsim::testing
