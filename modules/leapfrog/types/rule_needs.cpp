#include "modules/leapfrog/types/rule_needs.h"

#include <algorithm>

namespace joinsim::leapfrog {
namespace {

void raise(unsigned& width, std::size_t needed) {
  width = std::max(width, static_cast<unsigned>(needed));
}

void addConditions(const Conditions& conditions, Widths& widths) {
  raise(widths.conditions, conditions.size());
  widths.hasNegation |= !conditions.negations.empty();
  widths.hasHostCalls |= !conditions.calls.empty();
  for (const auto* constraints : {&conditions.bounds, &conditions.tests}) {
    widths.hasArithmetic |= std::ranges::any_of(*constraints, &Constraint::hasArithmetic);
    widths.hasFloats |= std::ranges::any_of(*constraints, &Constraint::hasFloatArithmetic);
  }
  if (!conditions.sequence) return;
  widths.hasArithmetic = true;
  widths.hasFloats |= conditions.sequence->type == Type::floatingPoint;
}

}  // namespace

Widths widthsFor(const RuleShape& shape) {
  Widths widths{
      0, static_cast<unsigned>(shape.clausesAt.size()), 0, 0, 0, 0, false, false, 0, false, false};
  for (const std::vector<unsigned>& clauses : shape.clausesAt) {
    raise(widths.iterators, clauses.size());
  }
  for (const Conditions& conditions : shape.conditionsAt) addConditions(conditions, widths);
  for (const AggregateShape& aggregate : shape.aggregates) {
    const auto& [reduction, type, target] = aggregate.fold;
    widths.hasArithmetic |= target.size() > 1;
    widths.hasFloats |= computesWithFloats(target, type) || aggregate.fold.sumsFloats();
    const auto holdsIt = [&](const AggregateShape& other) {
      return other.firstLevel <= aggregate.firstLevel && aggregate.resultLevel <= other.resultLevel;
    };
    raise(widths.accumulators,
          static_cast<std::size_t>(std::ranges::count_if(shape.aggregates, holdsIt)));
  }
  return widths;
}

}  // namespace joinsim::leapfrog
