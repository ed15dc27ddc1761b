#include "platform/workload/datalog/syntax/size_limits.h"

#include <fmt/format.h>

#include "platform/workload/datalog/syntax/disjunction.h"

namespace joinsim {
void requireAtMost(std::size_t count, std::size_t limit, const char* what, const Location& where) {
  if (count > limit) throw InputError(where, fmt::format("{} than the limit of {}", what, limit));
}

void requireWithinLimits(const syntax::Program& program) {
  std::size_t relations = 0;
  for (const syntax::Directive& directive : program.directives) {
    if (directive.kind == syntax::Directive::Kind::decl) relations += directive.relations.size();
    requireAtMost(relations, 10'000, "the program has more relations", directive.where);
    requireAtMost(directive.pairs.size(), kMostVariables, "this has more attributes",
                  directive.where);
  }
  if (!program.types.empty()) {
    requireAtMost(program.types.size(), 10'000, "the program has more types",
                  program.types.back().where);
  }
  for (const syntax::TypeDeclaration& type : program.types) {
    for (const syntax::Branch& branch : type.branches) {
      requireAtMost(branch.fields.size(), kMostArguments, "this has more fields", type.where);
    }
  }
  std::size_t expandedTerms = 0;
  for (const syntax::Clause& clause : program.clauses) {
    const Location& where = clause.heads.front().where;
    std::size_t terms = clause.body ? termsIn(*clause.body) : 0;
    bool isRule = clause.body.has_value();
    for (const syntax::Term& head : clause.heads) {
      forEachTerm(head, [&](const syntax::Term& term) {
        ++terms;
        isRule = isRule || term.isAggregate() || term.isRange();
      });
    }
    if (!isRule) continue;
    requireAtMost(terms, kMostTermsOfRule, "this rule has more terms", where);
    expandedTerms += terms * clause.heads.size() * (clause.body ? alternativesIn(*clause.body) : 1);
    requireAtMost(expandedTerms, 2'000'000,
                  "with its disjunctions multiplied out, the program has more terms", where);
  }
}

}  // namespace joinsim
