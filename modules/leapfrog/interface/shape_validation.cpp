#include "modules/leapfrog/interface/shape_validation.h"

#include <algorithm>
#include <joinsim/registers.h>

namespace joinsim::leapfrog {
namespace {

bool isWellFormed(const Expression& expression, std::size_t variables) {
  std::size_t depth = 0;
  for (const auto& [op, operand] : expression) {
    if (op > Operator::convert || depth < operandsOf(op)) return false;
    if (op == Operator::variable && operand >= variables) return false;
    depth = depth + 1 - operandsOf(op);
  }
  return depth == 1;
}

bool isValidCall(const HostCall& call, std::size_t variables) {
  constexpr std::size_t kMostWords = JOINSIM_CALL_SLOT_BYTES / sizeof(Value) - 3;
  const auto isLeaf = [&](const Instruction& leaf) { return isWellFormed({leaf}, variables); };
  const auto isResult = [&](const HostCall::Result& result) {
    const bool isAssigned = result.use == HostCall::Result::Use::assigned;
    return isLeaf(result.place) && (!isAssigned || result.place.op == Operator::variable);
  };
  return std::max(call.arguments.size(), call.results.size()) <= kMostWords &&
         std::ranges::all_of(call.arguments, isLeaf) && std::ranges::all_of(call.results, isResult);
}

bool isValidLevel(const RuleShape& shape, std::size_t level, std::size_t clauses) {
  using std::ranges::all_of;
  const std::vector<unsigned>& joined = shape.clausesAt[level];
  const Conditions it = shape.conditionsAt.empty() ? Conditions() : shape.conditionsAt[level];
  const auto isTest = [&](const Constraint& test) {
    return test.comparison <= Comparison::atLeast && test.type <= Type::record &&
           isWellFormed(test.left, level + 1) && isWellFormed(test.right, level + 1);
  };
  const auto isBound = [&](const Constraint& bound) {
    return isTest(bound) && bound.comparison != Comparison::notEqual;
  };
  const auto isSequence = [&](const Sequence& range) {
    const auto isLeaf = [&](const Instruction& leaf) { return isWellFormed({leaf}, level); };
    return joined.empty() && isLeaf(range.from) && isLeaf(range.to) &&
           isLeaf(range.step.value_or(range.to));
  };
  const bool hasValues = it.sequence ? isSequence(*it.sequence)
                                     : !joined.empty() || it.isGiven ||
                                           std::ranges::count(it.bounds, Comparison::equal,
                                                              &Constraint::comparison) > 0;
  return hasValues && all_of(joined, [&](unsigned clause) { return clause < clauses; }) &&
         all_of(it.bounds, isBound) && all_of(it.tests, isTest) &&
         all_of(it.negations,
                [&](const Negation& negation) { return negation.clause < clauses; }) &&
         all_of(it.calls,
                [&](const HostCall& call) { return isValidCall(call, shape.clausesAt.size()); });
}

// Aggregates must open in the order of their list and nest, and each must fold on the level just
// before its result's.
bool areSoundAggregates(const RuleShape& shape) {
  std::vector<unsigned> open;
  std::size_t opened = 0;
  for (unsigned level = 0; level < shape.conditionsAt.size(); ++level) {
    const Conditions& conditions = shape.conditionsAt[level];
    const bool isResult = level > 0 && shape.conditionsAt[level - 1].folds;
    if (isResult && (!conditions.isGiven || !conditions.opens.empty())) return false;
    for (const unsigned index : conditions.opens) {
      if (index != opened++ || index >= shape.aggregates.size()) return false;
      if (shape.aggregates[index].firstLevel != level) return false;
      open.push_back(index);
    }
    if (!conditions.folds) continue;
    if (open.empty() || level + 1 == shape.conditionsAt.size()) return false;
    const auto& [fold, first, result] = shape.aggregates[open.back()];
    if (result != level + 1 || !(fold.target.empty() || isWellFormed(fold.target, result))) {
      return false;
    }
    open.pop_back();
  }
  return open.empty() && opened == shape.aggregates.size();
}

}  // namespace

bool isValidShape(const RuleShape& shape, std::size_t clauses) {
  const std::size_t levels = shape.clausesAt.size();
  const std::size_t conditions = shape.conditionsAt.size();
  if (levels == 0 || (conditions != 0 && conditions != levels)) return false;
  for (std::size_t level = 0; level < levels; ++level) {
    if (!isValidLevel(shape, level, clauses)) return false;
  }
  return areSoundAggregates(shape);
}

}  // namespace joinsim::leapfrog
