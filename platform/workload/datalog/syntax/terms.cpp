#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim::syntax {

namespace {

void forEachAggregatedAtom(Term& value, const std::function<void(Term&)>& visit) {
  for (Term& operand : value.operands) {
    const bool isBody = value.isAggregate() && &operand == value.operands.data();
    isBody ? forEachAtom(operand, visit) : forEachAggregatedAtom(operand, visit);
  }
}

}  // namespace

void forEachAtom(Term& body, const std::function<void(Term&)>& visit) {
  if (body.isOperation(",") || body.isOperation(";") || body.isOperation("!")) {
    for (Term& operand : body.operands) forEachAtom(operand, visit);
    return;
  }
  if (body.isAtom()) visit(body);
  forEachAggregatedAtom(body, visit);
}

std::size_t termsIn(const Term& term) {
  std::size_t terms = 0;
  forEachTerm(term, [&](const Term& /*each*/) { ++terms; });
  return terms;
}

NameSet variablesIn(const Term& term) {
  NameSet names;
  forEachTerm(term, [&](const Term& each) {
    if (each.isVariable()) names.insert(each.text);
  });
  return names;
}

NameSet variablesInScope(const Term& term) {
  NameSet names;
  forEachInScope(term, [&](const Term& each) {
    if (each.isVariable()) names.insert(each.text);
  });
  return names;
}

void renameVariables(Term& term, const std::map<std::string, std::string>& names) {
  forEachTerm(term, [&](Term& each) {
    if (each.isVariable() && names.contains(each.text)) each.text = names.at(each.text);
  });
}

}  // namespace joinsim::syntax
