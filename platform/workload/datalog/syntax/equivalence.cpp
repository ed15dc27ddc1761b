#include "platform/workload/datalog/syntax/equivalence.h"

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

void addEquivalenceRules(syntax::Program& program) {
  using syntax::Term;
  for (const syntax::Directive& decl : program.directives) {
    if (!decl.isEquivalence) continue;
    if (decl.pairs.size() != 2 || decl.pairs[0].value != decl.pairs[1].value) {
      throw InputError(decl.where, "an eqrel needs two columns of one type");
    }
    for (const std::string& relation : decl.relations) {
      const auto atom = [&](const char* first, const char* second) {
        Term term{Term::Kind::call, relation, {}, decl.where};
        for (const char* name : {first, second}) {
          term.operands.push_back({Term::Kind::variable, name, {}, decl.where});
        }
        return term;
      };
      // Reflexivity follows from these two.
      program.clauses.push_back({{atom("y", "x")}, atom("x", "y")});
      program.clauses.push_back({{atom("x", "z")}, operation(",", atom("x", "y"), atom("y", "z"))});
    }
  }
}

}  // namespace joinsim
