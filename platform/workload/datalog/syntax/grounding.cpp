#include "platform/workload/datalog/syntax/grounding.h"

#include <algorithm>

namespace joinsim {
namespace {

using syntax::NameSet;
using syntax::Term;

void groundPattern(const Term& term, NameSet& known) {
  if (term.isVariable()) known.insert(term.text);
  if (!term.isPattern()) return;
  for (const Term& field : term.operands) groundPattern(field, known);
}

bool hasValue(const Term& term, const NameSet& known, const Term* without) {
  if (term.isVariable()) return known.contains(term.text);
  if (&term == without || term.kind == Term::Kind::wildcard) return false;
  return term.isAggregate() || std::ranges::all_of(term.operands, [&](const Term& operand) {
           return hasValue(operand, known, without);
         });
}

}  // namespace

NameSet groundedBy(const Term& body, NameSet known, const Term* without) {
  for (const Term& literal : body.operands) {
    if (!literal.isAtom()) continue;
    for (const Term& argument : literal.operands) groundPattern(argument, known);
  }
  for (std::size_t before = SIZE_MAX; std::exchange(before, known.size()) != known.size();) {
    for (const Term& literal : body.operands) {
      if (!literal.isOperation("=") || &literal == without) continue;
      const std::vector<Term>& sides = literal.operands;
      if (hasValue(sides[0], known, without)) groundPattern(sides[1], known);
      if (hasValue(sides[1], known, without)) groundPattern(sides[0], known);
    }
  }
  return known;
}

}  // namespace joinsim
