#include "platform/workload/datalog/checking/checker.h"

#include <algorithm>

#include "platform/support/wording.h"
#include "platform/workload/datalog/checking/rule_compiler.h"
#include "platform/workload/datalog/checking/subtypes.h"
#include "platform/workload/datalog/checking/type_inference.h"
#include "platform/workload/datalog/strata.h"
#include "platform/workload/datalog/syntax/components.h"
#include "platform/workload/datalog/syntax/disjunction.h"
#include "platform/workload/datalog/syntax/equivalence.h"
#include "platform/workload/datalog/syntax/inlining.h"
#include "platform/workload/datalog/syntax/scoping.h"
#include "platform/workload/datalog/syntax/size_limits.h"
#include "platform/workload/datalog/syntax/unification.h"

namespace joinsim {
namespace {

bool makesSymbols(const Rule& rule) {
  using Kind = HostFunction::Kind;
  bool makes = false;
  forEachScope(rule, [&](const Scope& scope) {
    for (const Functor& functor : scope.functors) {
      const Kind kind = functor.function.kind;
      makes = makes || kind == Kind::concatenate || kind == Kind::substring || kind == Kind::format;
    }
  });
  return makes;
}

class ClauseChecker {
 public:
  ClauseChecker(const syntax::Program& written, Program& program)
      : written_(written),
        program_(program),
        types_(declareRelations(written, program)),
        values_(types_.system, program) {}

  void check() {
    if (std::ranges::none_of(written_.directives, &syntax::Directive::isInline)) {
      return compile(written_, true);
    }
    // Before it is inlined, a clause is checked against the declared types.
    forEachTypedRule(written_, true, [](const syntax::Rule& /*rule*/, bool /*isFact*/) {});
    try {
      compile(written_, false);
      stratify(program_);
      program_.rulesWithoutInlining = program_.rules;
    } catch (const InputError&) {
      // Not an error yet: the program may rely on inlining to ground a variable.
    }
    try {
      compileInlined();
    } catch (const InputError& error) {
      if (!program_.undoInlining()) throw;
      program_.notes.push_back(withoutInlining(error));
    }
  }

 private:
  template <class Visit>
  void forEachTypedRule(const syntax::Program& source, bool checksSubtypes, const Visit& visit) {
    for (const syntax::Clause& clause : source.clauses) {
      for (syntax::Rule& rule : rulesOf(clause)) {
        syntax::FreshNames fresh = fresh_;
        unify(rule);
        scopeAggregates(rule, fresh);
        inferTypes(rule, types_.system, program_);
        if (checksSubtypes) checkSubtypes(rule, types_, program_);
        visit(rule, !clause.body && rule.body.operands.empty());
      }
    }
  }

  void compileInlined() {
    syntax::Program inlined = written_;
    const syntax::NameSet removed = inlineRelations(inlined, fresh_);
    requireWithinLimits(inlined);
    compile(inlined, false);
    for (Relation& relation : program_.relations) {
      relation.isInlined = removed.contains(relation.name);
    }
  }

  void compile(const syntax::Program& source, bool checksSubtypes) {
    for (const bool areSymbolsOrdered : {true, false}) {
      values_.areSymbolsOrdered = areSymbolsOrdered;
      program_.rules.clear();
      forEachTypedRule(source, checksSubtypes, [&](const syntax::Rule& rule, bool isFact) {
        if (isFact && addsFact(rule.head)) return;
        program_.rules.push_back(compileRule(rule, values_, program_));
      });
      if (std::ranges::none_of(program_.rules, makesSymbols)) break;
    }
  }

  /// Adds a fact to its relation. Returns false if it has a range or an aggregate, since it must
  /// then be compiled as a rule.
  bool addsFact(const syntax::Term& fact) {
    Relation& relation = program_.relations[relationOf(fact, program_)];
    for (const syntax::Term& column : fact.operands) {
      forEachInScope(column, [](const syntax::Term& term) {
        if (!term.isVariable()) return;
        throw InputError(term.where,
                         inQuotes(term.text) + " is ungrounded: a fact holds constants only");
      });
    }
    if (!std::ranges::all_of(fact.operands, ValueCompiler::isConstant)) return false;
    std::vector<Value> tuple(relation.facts.arity());
    for (std::size_t column = 0; column < fact.operands.size(); ++column) {
      const auto value = values_.constantOf(fact.operands[column]);
      if (!value) {
        throw InputError(fact.where,
                         "division by zero, a NaN, or a symbol that is no number, which is not "
                         "supported in a fact");
      }
      tuple[column] = *value;
    }
    relation.facts.add(tuple);
    return true;
  }

  const syntax::Program& written_;
  Program& program_;
  DeclaredTypes types_;
  ValueCompiler values_;
  syntax::FreshNames fresh_;
};

}  // namespace

Program checkProgram(syntax::Program written) {
  instantiateComponents(written);
  addEquivalenceRules(written);
  requireWithinLimits(written);
  Program program;
  ClauseChecker(written, program).check();
  for (Relation& relation : program.relations) relation.facts.makeSet();
  program.strata = stratify(program);
  return program;
}

}  // namespace joinsim
