#include "platform/workload/datalog/syntax/scoping.h"

#include <algorithm>

#include "platform/workload/datalog/syntax/grounding.h"
#include "platform/workload/datalog/syntax/size_limits.h"
#include "platform/workload/datalog/syntax/witnesses.h"

namespace joinsim {
namespace {

using syntax::NameSet;
using syntax::Term;

bool isWildcard(const Term& term) {
  return term.kind == Term::Kind::wildcard;
}

/// Whether Soufflé aggregates directly over the tuples of one atom. Otherwise it first derives the
/// distinct values of the named variables.
bool scansOneAtom(const Term& aggregate) {
  const std::vector<Term>& literals = aggregate.operands.front().operands;
  if (std::ranges::count_if(literals, &Term::isAtom) != 1) return false;
  bool isPlain = true;
  forEachTerm(aggregate, [&](const Term& term) {
    isPlain = isPlain && !term.isRange() && (!term.isAggregate() || &term == &aggregate);
  });
  NameSet seen;
  forEachTerm(*std::ranges::find_if(literals, &Term::isAtom), [&](const Term& term) {
    isPlain = isPlain && (!term.isVariable() || seen.insert(term.text).second);
  });
  return isPlain;
}

class Scoper {
 public:
  explicit Scoper(syntax::FreshNames& fresh) : fresh_(fresh) {}

  void scope(Term& body, Term& user, const NameSet& known, std::size_t depth) {
    requireAtMost(depth, 8, "aggregates are nested more deeply", body.where);
    groundWitnesses(body, user, known, fresh_);
    std::vector<Term*> aggregates;
    for (Term* part : {&body, &user}) {
      forEachInScope(*part, [&](Term& term) {
        if (term.isVariable()) taken_.insert(term.text);
        if (term.isAggregate()) aggregates.push_back(&term);
      });
    }
    for (Term* aggregate : aggregates) {
      requireAtMost(++aggregates_, 64, "this rule has more aggregates", body.where);
      const NameSet around = groundedBy(body, known, aggregate);
      Term noTarget{Term::Kind::nil, {}, {}, {}};
      Term& target = aggregate->operands.size() > 1 ? aggregate->operands.back() : noTarget;
      renameLocals(*aggregate, target, around);
      scope(aggregate->operands.front(), target, around, depth + 1);
    }
  }

  void resolveWildcards(Term& aggregate) {
    const bool seesRepeats = aggregate.text != "min" && aggregate.text != "max";
    const bool scans = scansOneAtom(aggregate);
    for (Term& literal : aggregate.operands.front().operands) {
      Term& atom = positiveOf(literal);
      if (!atom.isAtom()) continue;
      const bool isEmptinessTest = std::ranges::all_of(atom.operands, isWildcard);
      if (&atom == &literal && scans && (seesRepeats || isEmptinessTest)) {
        for (Term& column : atom.operands) {
          if (isWildcard(column)) column = fresh_.variable("_", column.where);
        }
      } else if (isEmptinessTest) {
        literal = asCount(atom, &atom != &literal);
      } else if (seesRepeats) {
        refuseWildcardFields(atom);
      }
    }
  }

 private:
  // A variable of the target that the body binds is the aggregate's own, whatever is outside.
  void renameLocals(Term& aggregate, const Term& target, const NameSet& around) {
    const NameSet targets = variablesInScope(target);
    const NameSet selfBound = groundedBy(aggregate.operands.front(), {});
    NameSet used = variablesInScope(aggregate.operands.front());
    used.insert(targets.begin(), targets.end());
    std::map<std::string, std::string> names;
    for (const std::string& name : used) {
      const bool isOwn =
          !around.contains(name) || (targets.contains(name) && selfBound.contains(name));
      if (isOwn && taken_.contains(name)) names[name] = fresh_.after(name);
    }
    renameVariables(aggregate, names);
  }

  // Rewrites an atom of only wildcards as a count. The evaluator can test a relation for emptiness
  // for a whole rule, but not inside an aggregate.
  static Term asCount(const Term& atom, bool isNegated) {
    const Term count{Term::Kind::aggregate, "count", {operation(",", atom)}, atom.where};
    return operation(isNegated ? "=" : ">", count, Term{Term::Kind::number, "0", {}, atom.where});
  }

  static void refuseWildcardFields(const Term& atom) {
    forEachInScope(atom, [](const Term& term) {
      if (!term.isPattern() || std::ranges::none_of(term.operands, isWildcard)) return;
      throw InputError(term.where,
                       "'_' in a record is not supported in a count, sum or mean of a join; name "
                       "the field, or derive the other fields as a relation");
    });
  }

  syntax::FreshNames& fresh_;
  NameSet taken_;
  std::size_t aggregates_ = 0;
};

}  // namespace

void scopeAggregates(syntax::Rule& rule, syntax::FreshNames& fresh) {
  Scoper scoper(fresh);
  bool hasAny = false;
  for (Term* part : {&rule.head, &rule.body}) {
    forEachTerm(*part, [&](Term& term) {
      if (!term.isAggregate()) return;
      scoper.resolveWildcards(term);
      hasAny = true;
    });
  }
  if (hasAny) scoper.scope(rule.body, rule.head, {}, 0);
}

}  // namespace joinsim
