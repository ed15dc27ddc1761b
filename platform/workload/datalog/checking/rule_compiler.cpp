#include "platform/workload/datalog/checking/rule_compiler.h"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/datalog/checking/declarations.h"
#include "platform/workload/datalog/checking/signatures.h"
#include "platform/workload/datalog/syntax/grounding.h"
#include "platform/workload/datalog/syntax/size_limits.h"

namespace joinsim {
namespace {

using syntax::Term;

/// What the compilers of all scopes of a rule share.
struct RuleInProgress {
  ValueCompiler& values;
  const Program& program;
  const Term& head;
  Rule rule = {};
  std::vector<Location> firstUses = {};  ///< per variable
  unsigned standIns = 0;
};

Instruction variableLeaf(unsigned variable) {
  return {Operator::variable, variable};
}

class ScopeCompiler {
 public:
  /// `user` is the term that uses the body's variables: the rule's head, or the aggregate's target.
  /// `aggregate` is null for the rule itself.
  ScopeCompiler(RuleInProgress& shared, const Term& body, const Term& user, ScopeCompiler* outer,
                Aggregate* aggregate)
      : shared_(shared),
        values_(shared.values),
        body_(body),
        outer_(outer),
        aggregate_(aggregate),
        scope_(aggregate != nullptr ? static_cast<Scope&>(*aggregate) : shared.rule),
        visible_(variablesInScope(body)) {
    visible_.merge(variablesInScope(user));
  }

  void compileRule() {
    addLiterals();
    const Term& head = shared_.head;
    Rule& rule = shared_.rule;
    rule.head = relationOf(head, shared_.program);
    for (const Term& term : head.operands) {
      rule.headVariables.push_back(term.isVariable() ? variableOf(term) : standInFor(term));
    }
    if (head.operands.empty()) rule.headVariables = {standInFor(zero(Type::unsignedNumber))};
    finish();
  }

 private:
  /// A comparison that waits until all atoms have their variables.
  struct Waiting {
    Term left;
    Comparison comparison;
    Term right;
    const Term* literal = nullptr;
  };

  Term zero(Type type) const { return {Term::Kind::number, "0", {}, body_.where, {type}}; }

  // Variables.

  ScopeCompiler& ownerOf(const std::string& name) {
    for (ScopeCompiler* scope = outer_; scope != nullptr; scope = scope->outer_) {
      if (scope->visible_.contains(name)) return outer_->ownerOf(name);
    }
    return *this;
  }

  unsigned variableOf(const Term& variable) {
    std::vector<std::string>& names = shared_.rule.variables;
    const auto index =
        static_cast<unsigned>(std::ranges::find(names, variable.text) - names.begin());
    ScopeCompiler& owner = ownerOf(variable.text);
    if (index == names.size()) {
      requireAtMost(index + 1, kMostVariables, "this rule has more variables or atoms",
                    shared_.head.where);
      names.push_back(variable.text);
      shared_.firstUses.push_back(variable.where);
      owner.scope_.locals.push_back(index);
    }
    for (ScopeCompiler* scope = this; scope != &owner; scope = scope->outer_) {
      std::vector<unsigned>& inputs = scope->aggregate_->inputs;
      if (std::ranges::count(inputs, index) == 0) inputs.push_back(index);
    }
    return index;
  }

  Term freshLike(const Term& term) {
    return {
        Term::Kind::variable, fmt::format("${}", ++shared_.standIns), {}, term.where, term.type};
  }

  /// A new variable that is equal to `term`.
  unsigned standInFor(const Term& term) {
    const Term standIn = freshLike(term);
    waiting_.push_back({standIn, Comparison::equal, term});
    return variableOf(standIn);
  }

  /// The variable itself, or this scope's copy of one from outside.
  unsigned localOf(const Term& variable) {
    if (&ownerOf(variable.text) == this) return variableOf(variable);
    if (!copies_.contains(variable.text)) copies_[variable.text] = standInFor(variable);
    return copies_[variable.text];
  }

  // Literals.

  void addLiterals() {
    for (const bool negated : {false, true}) {
      for (const Term& literal : body_.operands) {
        const Term& term = positiveOf(literal);
        if (term.isAtom() && (&term != &literal) == negated) addAtom(term, negated);
      }
    }
    for (const Term& literal : body_.operands) {
      const Term& term = positiveOf(literal);
      if (term.kind == Term::Kind::operation) {
        waiting_.push_back(
            {term.operands[0], *comparisonNamed(term.text), term.operands[1], &term});
      } else if (term.kind != Term::Kind::call) {
        const bool isTrue = term.kind == Term::Kind::typing || term.text == "true";
        if (isTrue == (&term != &literal)) addFalse();
      } else if (!term.isAtom()) {
        if (term.text == "match") values_.checkPattern(term.operands.front());
        addTest({signatureOf(term).function, &term != &literal ? 1U : 0U}, term);
      }
    }
  }

  void addFalse() {
    waiting_.push_back({zero(Type::number), Comparison::notEqual, zero(Type::number)});
  }

  /// Whether an atom outside has this variable in the next column of `atom` too, as in
  /// `e(x, _), n = count : e(x, _)`. The two can then be joined there, which saves a seek.
  bool isAssuredOutside(const Term& variable, const Atom& atom) {
    const ScopeCompiler& owner = ownerOf(variable.text);
    return &owner != this && std::ranges::any_of(owner.scope_.atoms, [&](unsigned index) {
      const Atom& other = shared_.rule.body[index];
      return other.relation == atom.relation && !other.negated &&
             other.variables[atom.variables.size()] == variableOf(variable);
    });
  }

  void addAtom(const Term& written, bool negated) {
    Atom atom{relationOf(written, shared_.program), {}, negated};
    bool mayJoinOutside = !negated;
    for (const Term& term : written.operands) {
      std::optional<unsigned> variable;
      if (term.isVariable() && mayJoinOutside && isAssuredOutside(term, atom)) {
        variable = variableOf(term);
        mayJoinOutside = false;
      } else if (term.isVariable()) {
        variable = localOf(term);
      }
      const bool needsStandIn =
          variable ? atom.contains(*variable) : term.kind != Term::Kind::wildcard;
      atom.variables.push_back(needsStandIn ? standInFor(term) : variable);
    }
    if (written.operands.empty()) {
      atom.variables.resize(1);
      if (aggregate_ != nullptr) atom.variables = {variableOf(freshLike(written))};
    }
    scope_.atoms.push_back(static_cast<unsigned>(shared_.rule.body.size()));
    shared_.rule.body.push_back(std::move(atom));
    requireAtMost(shared_.rule.body.size(), kMostVariables, "this rule has more variables or atoms",
                  shared_.head.where);
  }

  void addTest(HostFunction test, const Term& term) {
    if (!ValueCompiler::isConstant(term)) return addFunctor(test, term, std::nullopt);
    if (!values_.holds(test, term)) addFalse();
  }

  void addComparison(const Waiting& written) {
    const Term& left = ValueCompiler::withoutCasts(written.left);
    const Term& right = ValueCompiler::withoutCasts(written.right);
    const Comparison comparison = written.comparison;
    const Type type = left.type.kind;
    if (comparison == Comparison::equal) {
      if (defines(left, right, written.literal) || defines(right, left, written.literal)) return;
    } else if (comparison != Comparison::notEqual && type == Type::record) {
      throw InputError(left.where, "type error: records have no order; compare their fields");
    } else if (comparison != Comparison::notEqual && type == Type::symbol &&
               !values_.areSymbolsOrdered) {
      return addTest({HostFunction::Kind::compare, static_cast<Value>(comparison)},
                     operation("<", left, right));
    }
    Constraint constraint{expressionOf(left), comparison, expressionOf(right), type};
    scope_.constraints.push_back(std::move(constraint));
  }

  /// For `place = value`, lets a call, a range or an aggregate assign its value directly to
  /// `place`. Returns false if an ordinary constraint is needed.
  bool defines(const Term& place, const Term& value, const Term* literal) {
    const bool isGenerated = value.isAggregate() || value.isRange();
    if (place.kind == Term::Kind::wildcard && literal != nullptr && value.kind != place.kind) {
      leafOf(value);
    } else if (isGenerated) {
      const bool isFree = literal != nullptr && place.isVariable() &&
                          &ownerOf(place.text) == this && isOnlyBoundBy(*literal, place.text);
      if (!isFree) return false;
      generate(value, variableOf(place));
    } else {
      const auto function = values_.hostFunctionOf(value);
      if (!function || !place.isVariable() || ValueCompiler::isConstant(value)) return false;
      addFunctor(*function, value, localOf(place));
    }
    return true;
  }

  // A variable of a negated atom does not qualify: that atom is searched in rising order, and a
  // range may count down.
  bool isOnlyBoundBy(const Term& literal, const std::string& name) const {
    syntax::NameSet known;
    for (const ScopeCompiler* scope = outer_; scope != nullptr; scope = scope->outer_) {
      known.insert(scope->visible_.begin(), scope->visible_.end());
    }
    const auto negates = [&](const Term& other) {
      return other.isOperation("!") && variablesIn(other).contains(name);
    };
    return !groundedBy(body_, known, &literal).contains(name) &&
           std::ranges::none_of(body_.operands, negates);
  }

  // Values.

  Expression expressionOf(const Term& term) {
    return values_.expressionOf(term, [this](const Term& part) { return leafOf(part); });
  }

  Instruction leafOf(const Term& written) {
    const Term& term = ValueCompiler::withoutCasts(written);
    if (term.isVariable()) return variableLeaf(variableOf(term));
    if (ValueCompiler::isConstant(term)) {
      const auto value = values_.constantOf(term);
      if (!value) addFalse();
      return {Operator::constant, value ? *value : valueOfNoUse(term)};
    }
    if (!term.isAggregate() && !term.isRange()) return variableLeaf(standInFor(term));
    const unsigned variable = variableOf(freshLike(term));
    generate(term, variable);
    return variableLeaf(variable);
  }

  /// Any value of the term's type, for a rule that cannot hold.
  Value valueOfNoUse(const Term& term) {
    if (term.type.kind != Type::symbol) return term.type.isNumeric() ? kSignBit : RecordTable::kNil;
    return *values_.constantOf({Term::Kind::string, {}, {}, term.where, term.type});
  }

  void addFunctor(HostFunction function, const Term& term, std::optional<unsigned> result) {
    Functor functor{function, {}, result};
    requireAtMost(term.operands.size(), kMostArguments, "this has more arguments", term.where);
    for (const Term& written : term.operands) {
      const Term& operand = ValueCompiler::withoutCasts(written);
      std::optional<Instruction> leaf;
      if (operand.isVariable()) {
        leaf = variableLeaf(localOf(operand));
      } else if (ValueCompiler::isConstant(operand)) {
        leaf = leafOf(operand);
      } else if (operand.kind != Term::Kind::wildcard || !term.isPattern()) {
        leaf = variableLeaf(standInFor(operand));
      }
      functor.arguments.push_back({leaf, operand.type.kind});
    }
    scope_.functors.push_back(std::move(functor));
  }

  void generate(const Term& term, unsigned variable) {
    const std::vector<Term>& operands = term.operands;
    if (term.isRange()) {
      Sequence sequence{leafOf(operands[0]), leafOf(operands[1]), {}, term.type.kind};
      if (operands.size() > 2) sequence.step = leafOf(operands[2]);
      scope_.ranges.push_back({variable, sequence});
      return;
    }
    Aggregate aggregate;
    aggregate.result = variable;
    aggregate.fold = {reductionNamed(term.text), term.type.kind, {}};
    ScopeCompiler inner(shared_, operands.front(), operands.back(), this, &aggregate);
    inner.compileAggregate(term);
    scope_.aggregates.push_back(std::move(aggregate));
  }

  void compileAggregate(const Term& term) {
    addLiterals();
    if (term.operands.size() > 1) {
      const Term& target = term.operands.back();
      if (!target.type.isNumeric()) {
        throw InputError(target.where, "type error: a mean needs numbers");
      }
      aggregate_->fold.target = expressionOf(
          term.text == "mean" ? Term{Term::Kind::call, "to_float", {target}, term.where, term.type}
                              : target);
    }
    finish();
  }

  void finish() {
    // A join needs at least one level, so a scope without variables gets a constant one.
    for (; !waiting_.empty() || scope_.locals.empty(); waiting_.pop_front()) {
      if (waiting_.empty()) standInFor(zero(Type::number));
      addComparison(waiting_.front());
    }
  }

  RuleInProgress& shared_;
  ValueCompiler& values_;
  const Term& body_;
  ScopeCompiler* outer_;
  Aggregate* aggregate_;
  Scope& scope_;
  syntax::NameSet visible_;
  std::map<std::string, unsigned> copies_;
  std::deque<Waiting> waiting_;
};

void requireGrounded(const Scope& scope, Bound bound, const RuleInProgress& shared) {
  const Rule& rule = shared.rule;
  for (const unsigned atom : scope.atoms) {
    if (!rule.body[atom].negated) rule.body[atom].bind(bound);
  }
  scope.bindDerived(bound, Scope::Ranges::taken);
  // Blame the user's variables first. If only a stand-in is ungrounded, the cause is a '_'.
  for (const bool blamesStandIn : {false, true}) {
    for (const unsigned variable : scope.locals) {
      const std::string& name = rule.variables[variable];
      if (bound[variable] || name.starts_with('$') != blamesStandIn) continue;
      throw InputError(
          shared.firstUses[variable],
          fmt::format("{} is ungrounded in this rule for {}: no positive atom or equality binds it",
                      blamesStandIn ? "a record with '_', or an aggregate,"
                                    : inQuotes(syntax::FreshNames::asWritten(name)),
                      shared.head.text));
    }
  }
  for (const Aggregate& aggregate : scope.aggregates) requireGrounded(aggregate, bound, shared);
}

}  // namespace

Rule compileRule(const syntax::Rule& written, ValueCompiler& values, const Program& program) {
  RuleInProgress shared{values, program, written.head};
  shared.rule.where = written.head.where;
  ScopeCompiler(shared, written.body, written.head, nullptr, nullptr).compileRule();
  requireGrounded(shared.rule, Bound(shared.rule.variables.size()), shared);
  return std::move(shared.rule);
}

}  // namespace joinsim
