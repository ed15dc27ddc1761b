#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "platform/workload/datalog/syntax/syntax.h"

// Helpers that the passes over the syntax tree share.
namespace joinsim::syntax {

using NameSet = std::set<std::string>;

/// Calls `visit` on a term, and then on all below it.
template <class AnyTerm, class Visit>
void forEachTerm(AnyTerm& term, const Visit& visit) {
  visit(term);
  for (AnyTerm& operand : term.operands) forEachTerm(operand, visit);
}

/// Like forEachTerm(), but does not look inside aggregates.
template <class AnyTerm, class Visit>
void forEachInScope(AnyTerm& term, const Visit& visit) {
  visit(term);
  if (term.isAggregate()) return;
  for (AnyTerm& operand : term.operands) forEachInScope(operand, visit);
}

/// Calls `visit` on each atom of a body, inside its aggregates too.
void forEachAtom(Term& body, const std::function<void(Term&)>& visit);

std::size_t termsIn(const Term& term);
NameSet variablesIn(const Term& term);
/// Like variablesIn(), but without the variables that occur only inside aggregates.
NameSet variablesInScope(const Term& term);

void renameVariables(Term& term, const std::map<std::string, std::string>& names);

template <class... Terms>
Term operation(const char* name, const Term& first, const Terms&... others) {
  return {Term::Kind::operation, name, {first, others...}, first.where};
}

/// A literal without the '!' before it.
template <class AnyTerm>
AnyTerm& positiveOf(AnyTerm& literal) {
  return literal.isOperation("!") ? literal.operands.front() : literal;
}

/// Makes names that no program can write, such as x'1.
class FreshNames {
 public:
  std::string after(const std::string& name) {
    return asWritten(name) + "'" + std::to_string(++count_);
  }
  Term variable(const std::string& name, const Location& where) {
    return {Term::Kind::variable, after(name), {}, where};
  }
  static std::string asWritten(const std::string& name) { return name.substr(0, name.find('\'')); }

 private:
  unsigned count_ = 0;
};

/// One head with one alternative of its body. The body, like the body of each aggregate, is an
/// operation ',' of literals, each with at most one '!'.
struct Rule {
  Term head;
  Term body;
};

}  // namespace joinsim::syntax
