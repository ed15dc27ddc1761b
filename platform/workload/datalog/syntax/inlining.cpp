#include "platform/workload/datalog/syntax/inlining.h"

#include <algorithm>
#include <map>
#include <utility>

#include "platform/workload/datalog/syntax/disjunction.h"
#include "platform/workload/datalog/syntax/grounding.h"
#include "platform/workload/datalog/syntax/size_limits.h"

namespace joinsim {
namespace {

using syntax::NameSet;
using syntax::Term;

bool holdsAny(const Term& term, const std::function<bool(const Term&)>& isWanted) {
  bool found = false;
  forEachTerm(term, [&](const Term& each) { found = found || isWanted(each); });
  return found;
}

struct Definition {
  std::vector<syntax::Pair> columns;
  std::vector<syntax::Rule> rules = {};
  bool hasBodies = false;
  bool aggregates = false;
  bool isEndless = false;  ///< it may have infinitely many tuples, so deriving it may be impossible

  /// Whether each variable of its rules stands for a column, so that the definition can be negated
  /// as a formula.
  bool isClosed() const {
    return std::ranges::all_of(rules, [](const syntax::Rule& rule) {
      NameSet own = variablesIn(rule.head);
      own.merge(variablesIn(rule.body));
      for (const Term& column : rule.head.operands) {
        if (column.isVariable()) own.erase(column.text);
      }
      const auto hasWildcardField = [](const Term& term) {
        return term.isPattern() &&
               std::ranges::count(term.operands, Term::Kind::wildcard, &Term::kind) > 0;
      };
      return own.empty() && !holdsAny(rule.body, hasWildcardField) &&
             !holdsAny(rule.body, &Term::isRange);
    });
  }

  /// Whether the definition only compares its columns, so that inlining it changes no count.
  bool isTest() const {
    const auto isAtom = [](const Term& literal) { return positiveOf(literal).isAtom(); };
    return rules.size() == 1 && isClosed() && std::ranges::none_of(rules[0].body.operands, isAtom);
  }
};

class Inliner {
 public:
  Inliner(syntax::Program& program, syntax::FreshNames& fresh) : program_(program), fresh_(fresh) {
    for (const syntax::Directive& decl : program.directives) {
      if (!decl.isInline) continue;
      for (const std::string& name : decl.relations) definitions_[name] = {decl.pairs};
    }
    for (const syntax::Directive& directive : program.directives) {
      if (directive.kind == syntax::Directive::Kind::decl) continue;
      for (const std::string& name : directive.relations) definitions_.erase(name);
    }
    gatherRules();
    dropCycles();
    findEndless();
  }

  NameSet run() {
    std::vector<syntax::Clause> clauses;
    NameSet read;
    for (const syntax::Clause& clause : program_.clauses) {
      std::vector<Term> heads = clause.heads;
      std::erase_if(heads, [&](const Term& head) { return definitions_.contains(head.text); });
      if (!heads.empty()) add({heads, clause.body}, clauses, read);
    }
    // An inline relation that is still read somewhere is derived like any other relation.
    while (!read.empty()) {
      const std::string name = read.extract(read.begin()).value();
      if (!kept_.insert(name).second) continue;
      for (const auto& [head, body] : definitions_.at(name).rules) {
        add({{head}, body.operands.empty() ? std::nullopt : std::optional(body)}, clauses, read);
      }
    }
    program_.clauses = std::move(clauses);
    NameSet removed;
    for (const auto& [name, definition] : definitions_) {
      if (!kept_.contains(name)) removed.insert(name);
    }
    return removed;
  }

 private:
  // Two kinds of relation are not inlined. A table of facts is cheaper to look up. An aggregate
  // would change its meaning if the caller bound its witnesses.
  void gatherRules() {
    const auto isInline = [&](const Term& head) { return definitions_.contains(head.text); };
    for (const syntax::Clause& clause : program_.clauses) {
      if (std::ranges::none_of(clause.heads, isInline)) continue;
      for (syntax::Rule& rule : rulesOf(clause)) {
        if (!isInline(rule.head)) continue;
        Definition& definition = definitions_[rule.head.text];
        definition.hasBodies |= clause.body || !variablesIn(rule.head).empty();
        definition.aggregates |=
            holdsAny(rule.head, &Term::isAggregate) || holdsAny(rule.body, &Term::isAggregate);
        definition.rules.push_back(std::move(rule));
      }
    }
    std::erase_if(definitions_, [](const auto& entry) {
      return !entry.second.hasBodies || entry.second.aggregates;
    });
  }

  // Repeatedly sets aside the relations that read no remaining inline relation. Those left over are
  // recursive or nested too deeply, so they are not inlined.
  void dropCycles() {
    std::map<std::string, NameSet> reads;
    for (auto& [name, definition] : definitions_) {
      NameSet& own = reads[name];
      for (syntax::Rule& rule : definition.rules) {
        forEachAtom(rule.body, [&](const Term& atom) { own.insert(atom.text); });
      }
    }
    const auto isFinite = [&](const auto& entry) {
      return std::ranges::none_of(entry.second, [&](const auto& it) { return reads.contains(it); });
    };
    for (unsigned round = 0; round < kDeepest && std::erase_if(reads, isFinite) > 0;) ++round;
    for (const auto& [name, own] : reads) definitions_.erase(name);
  }

  void findEndless() {
    const auto isEndless = [this](syntax::Rule& rule) {
      const NameSet grounded = groundedBy(rule.body, {});
      bool found = !std::ranges::includes(grounded, variablesIn(rule.head));
      forEachAtom(rule.body, [&](const Term& atom) {
        found = found || (definitions_.contains(atom.text) && definitions_.at(atom.text).isEndless);
      });
      return found;
    };
    for (bool progress = true; std::exchange(progress, false);) {
      for (auto& [name, definition] : definitions_) {
        if (definition.isEndless || std::ranges::none_of(definition.rules, isEndless)) continue;
        definition.isEndless = progress = true;
      }
    }
  }

  void add(syntax::Clause clause, std::vector<syntax::Clause>& clauses, NameSet& read) {
    const auto note = [&](const Term& atom) {
      if (definitions_.contains(atom.text)) read.insert(atom.text);
    };
    termsOfClause_ = 0;
    for (Term& head : clause.heads) {
      expandAggregates(head, 0);
      forEachAtom(head, [&](const Term& atom) {
        if (&atom != &head) note(atom);
      });
    }
    if (clause.body) {
      expand(*clause.body, {});
      forEachAtom(*clause.body, note);
    }
    clauses.push_back(std::move(clause));
  }

  struct Place {
    bool isNegated = false;
    bool isAggregated = false;
    std::size_t depth = 0;
  };

  void expandAggregates(Term& literal, std::size_t depth) {
    forEachInScope(literal, [&](Term& term) {
      if (term.isAggregate()) expand(term.operands.front(), {false, true, depth});
    });
  }

  void expand(Term& formula, Place place) {
    if (formula.isOperation(",") || formula.isOperation(";") || formula.isOperation("!")) {
      place.isNegated = place.isNegated != formula.isOperation("!");
      for (Term& operand : formula.operands) expand(operand, place);
    } else if (formula.isAtom() && mayInline(formula, place)) {
      formula = formulaFor(formula, place.isNegated);
      requireAtMost(termsOfClause_ += termsIn(formula), 4 * kMostTermsOfRule,
                    "with its inline relations written out, this rule has more terms",
                    formula.where);
      requireAtMost(terms_ += termsIn(formula), 200'000,
                    "with its inline relations written out, the program has more terms",
                    formula.where);
      ++place.depth;
      expand(formula, place);
    } else {
      expandAggregates(formula, place.depth);
    }
  }

  bool mayInline(const Term& atom, Place place) const {
    const auto found = definitions_.find(atom.text);
    if (found == definitions_.end() || place.depth > kDeepest) return false;
    if (!place.isNegated && !place.isAggregated) return true;
    const auto isWildcard = [](const Term& term) { return term.kind == Term::Kind::wildcard; };
    const Definition& definition = found->second;
    // Negating the rules multiplies out their alternatives, so inline here only what cannot be
    // derived.
    if (!definition.isEndless || holdsAny(atom, isWildcard) || !definition.isClosed()) return false;
    return !place.isAggregated || (definition.isTest() && !place.isNegated);
  }

  Term formulaFor(const Term& atom, bool isNegated) {
    const Definition& definition = definitions_.at(atom.text);
    Term arguments{Term::Kind::operation, ",", {}, atom.where};
    std::vector<Term> variables;
    for (const Term& argument : atom.operands) {
      const syntax::Pair& column = definition.columns[variables.size()];
      variables.push_back(argument.isVariable() ? argument
                                                : fresh_.variable(column.name, argument.where));
      arguments.operands.push_back(
          {Term::Kind::typing, column.value, {variables.back()}, argument.where});
      if (argument.isVariable() || argument.kind == Term::Kind::wildcard) continue;
      arguments.operands.push_back(operation("=", variables.back(), argument));
    }
    Term alternatives{Term::Kind::operation, ";", {}, atom.where};
    for (const syntax::Rule& rule : definition.rules) {
      alternatives.operands.push_back(bodyWith(variables, rule));
    }
    // Once the enclosing '!' is applied, the negated form means "the arguments hold, and none of
    // the alternatives does".
    return isNegated ? operation(";", operation("!", arguments), alternatives)
                     : operation(",", arguments, alternatives);
  }

  Term bodyWith(const std::vector<Term>& variables, syntax::Rule rule) {
    std::map<std::string, std::string> names;
    std::vector<Term>& columns = rule.head.operands;
    std::vector<std::size_t> compared;
    for (std::size_t index = 0; index < columns.size(); ++index) {
      const bool isFirst = columns[index].isVariable() &&
                           names.emplace(columns[index].text, variables[index].text).second;
      if (!isFirst) compared.push_back(index);
    }
    for (const Term* part : {&rule.head, &rule.body}) {
      for (const std::string& name : variablesIn(*part)) names.emplace(name, fresh_.after(name));
    }
    renameVariables(rule.head, names);
    renameVariables(rule.body, names);
    for (const std::size_t index : compared) {
      rule.body.operands.push_back(operation("=", variables[index], columns[index]));
    }
    return std::move(rule.body);
  }

  static constexpr unsigned kDeepest = 32;

  syntax::Program& program_;
  syntax::FreshNames& fresh_;
  std::map<std::string, Definition> definitions_;
  NameSet kept_;
  std::size_t termsOfClause_ = 0;
  std::size_t terms_ = 0;
};

}  // namespace

syntax::NameSet inlineRelations(syntax::Program& program, syntax::FreshNames& fresh) {
  return Inliner(program, fresh).run();
}

}  // namespace joinsim
