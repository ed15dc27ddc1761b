#include "platform/workload/datalog/syntax/disjunction.h"

#include <algorithm>
#include <iterator>
#include <string>

namespace joinsim {
namespace {

/// An atom, a comparison, true or false of a body.
struct Literal {
  const syntax::Term* term = nullptr;
  bool negated = false;
};

using Conjunction = std::vector<Literal>;
using Alternatives = std::vector<Conjunction>;

void requireFew(std::size_t alternatives, const Location& where) {
  constexpr std::size_t kMost = 10'000;
  if (alternatives > kMost) {
    throw InputError(where,
                     "this rule has more alternatives than the limit of " + std::to_string(kMost));
  }
}

Alternatives product(Alternatives firsts, const Alternatives& seconds) {
  Alternatives all;
  if (seconds.empty()) return all;
  for (Conjunction& first : firsts) {
    all.insert(all.end(), seconds.size() - 1, first);
    all.push_back(std::move(first));  // a long conjunction is not copied for each of its literals
    auto both = all.end() - std::ssize(seconds);
    for (const Conjunction& second : seconds) {
      std::ranges::copy(second, std::back_inserter(*both++));
    }
  }
  return all;
}

Alternatives alternativesOf(const syntax::Term& body, bool negated = false) {
  if (body.isOperation("!")) return alternativesOf(body.operands.front(), !negated);
  if (!body.isOperation(",") && !body.isOperation(";")) return {{{&body, negated}}};

  const bool needsAll = body.isOperation(",") != negated;
  Alternatives all(needsAll ? 1 : 0);
  for (const syntax::Term& operand : body.operands) {
    const Alternatives more = alternativesOf(operand, negated);
    requireFew(needsAll ? all.size() * more.size() : all.size() + more.size(), body.where);
    if (needsAll) {
      all = product(std::move(all), more);
    } else {
      all.insert(all.end(), more.begin(), more.end());
    }
  }
  return all;
}

syntax::Term termOf(const Conjunction& literals, const Location& where) {
  syntax::Term body{syntax::Term::Kind::operation, ",", {}, where};
  for (const auto& [term, negated] : literals) {
    body.operands.push_back(negated ? syntax::operation("!", *term) : *term);
  }
  return body;
}

void flattenIfAggregate(syntax::Term& term) {
  if (!term.isAggregate()) return;
  const Alternatives bodies = alternativesOf(term.operands.front());
  if (bodies.size() != 1) {
    throw InputError(term.where,
                     "a disjunction inside an aggregate is not supported; derive it as a relation");
  }
  term.operands.front() = termOf(bodies.front(), term.where);
}

}  // namespace

std::size_t alternativesIn(const syntax::Term& body) {
  return alternativesOf(body).size();
}

std::vector<syntax::Rule> rulesOf(const syntax::Clause& clause) {
  std::vector<syntax::Rule> rules;
  const Alternatives bodies = clause.body ? alternativesOf(*clause.body) : Alternatives(1);
  for (const syntax::Term& head : clause.heads) {
    for (const Conjunction& body : bodies) {
      syntax::Rule& rule = rules.emplace_back(syntax::Rule{head, termOf(body, head.where)});
      forEachTerm(rule.head, flattenIfAggregate);
      forEachTerm(rule.body, flattenIfAggregate);
    }
  }
  return rules;
}

}  // namespace joinsim
