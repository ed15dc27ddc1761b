#include "platform/workload/datalog/syntax/unification.h"

#include <algorithm>
#include <map>
#include <string_view>

#include "platform/workload/datalog/syntax/size_limits.h"

namespace joinsim {
namespace {

using syntax::Term;

void removeNegation(Term& literal) {
  static const std::map<std::string_view, const char*> opposites{
      {"=", "!="}, {"!=", "="}, {"<", ">="}, {">=", "<"}, {">", "<="}, {"<=", ">"}};
  const Term& inner = positiveOf(literal);
  if (&inner == &literal || inner.kind != Term::Kind::operation) return;
  if (const auto opposite = opposites.find(inner.text); opposite != opposites.end()) {
    literal = Term{inner.kind, opposite->second, inner.operands, inner.where};
  }
}

bool isPlainRecord(const Term& term) {
  return term.kind == Term::Kind::record && std::ranges::all_of(term.operands, &Term::isVariable);
}

class Unifier {
 public:
  std::vector<Term> literals;

  void add(Term literal) {
    removeNegation(literal);
    if (literal.isOperation("=")) {
      requireAtMost(++equalities_, kMostTermsOfRule, "this rule has more equalities",
                    literal.where);
      if (splits(literal.operands[0], literal.operands[1]) ||
          splits(literal.operands[1], literal.operands[0])) {
        return;
      }
    }
    literals.push_back(std::move(literal));
  }

 private:
  /// A variable that is equal to a record of variables stands for that record from then on.
  bool splits(const Term& one, const Term& record) {
    if (record.kind != Term::Kind::record) return false;
    if (one.isVariable() && !records_.contains(one.text)) {
      if (isPlainRecord(record)) records_.emplace(one.text, record);
      return false;
    }
    const Term other = one.isVariable() ? records_.at(one.text) : one;
    if (other.kind != record.kind || other.operands.size() != record.operands.size()) return false;
    for (std::size_t field = 0; field < record.operands.size(); ++field) {
      const Term& left = other.operands[field];
      const Term& right = record.operands[field];
      if (left.kind == Term::Kind::wildcard || right.kind == Term::Kind::wildcard) continue;
      add(operation("=", left, right));
    }
    return true;
  }

  std::map<std::string, Term> records_;
  std::size_t equalities_ = 0;
};

void unifyBody(Term& body) {
  Unifier unifier;
  for (Term& literal : body.operands) unifier.add(std::move(literal));
  body.operands = std::move(unifier.literals);
}

}  // namespace

void unify(syntax::Rule& rule) {
  unifyBody(rule.body);
  for (Term* part : {&rule.head, &rule.body}) {
    forEachTerm(*part, [](Term& term) {
      if (term.isAggregate()) unifyBody(term.operands.front());
    });
  }
}

}  // namespace joinsim
