#include "platform/workload/datalog/program.h"

#include <algorithm>
#include <utility>

#include "platform/support/wording.h"
#include "platform/workload/datalog/strata.h"

namespace joinsim {

unsigned Program::relationNamed(std::string_view name, const Location& where) const {
  const auto found = std::ranges::find(relations, name, &Relation::name);
  if (found != relations.end()) return static_cast<unsigned>(found - relations.begin());
  std::vector<std::string> names;
  for (const Relation& relation : relations) names.push_back(relation.name);
  throw InputError(where,
                   "relation " + inQuotes(name) + " is not declared" + suggestion(name, names));
}

bool Program::callsHost() const {
  bool calls = false;
  for (const Rule& rule : rules) {
    forEachScope(rule, [&](const Scope& scope) { calls = calls || !scope.functors.empty(); });
  }
  return calls;
}

bool Program::isDerived(unsigned relation) const {
  return std::ranges::count(rules, relation, &Rule::head) > 0;
}

bool Program::isStreamed(unsigned relation) const {
  if (relations[relation].facts.size() > 0) return false;
  if (std::ranges::count(rules, relation, &Rule::head) != 1) return false;
  const auto reads = [&](const Rule& rule) {
    return std::ranges::count(rule.body, relation, &Atom::relation) > 0;
  };
  if (std::ranges::any_of(rules, reads)) return false;
  const Rule& rule = *std::ranges::find(rules, relation, &Rule::head);
  Bound kept(rule.variables.size());
  for (const unsigned variable : rule.headVariables) kept[variable] = true;
  rule.bindDerived(kept, Scope::Ranges::skipped);
  return std::ranges::all_of(rule.locals, [&](unsigned variable) { return kept[variable]; });
}

void Program::requireNotRead(const NamedFile& output) const {
  for (const std::filesystem::path& input : filesRead) output.requireOtherThan(input);
}

void Program::sortSymbols() {
  const std::vector<Value> renumbered = dictionary.sortSymbols();
  for (Relation& relation : relations) {
    if (std::ranges::count(relation.columns, Type::symbol, &Column::type) == 0) continue;
    for (std::size_t column = 0; column < relation.columns.size(); ++column) {
      if (relation.columns[column].type == Type::symbol) {
        relation.facts.translate(column, renumbered);
      }
    }
    relation.facts.makeSet();
  }
  const auto renumber = [&](Instruction& instruction) {
    if (instruction.op == Operator::constant) instruction.operand = renumbered[instruction.operand];
  };
  const auto renumberIn = [&](Scope& scope) {
    for (Constraint& constraint : scope.constraints) {
      if (constraint.type != Type::symbol) continue;
      std::ranges::for_each(constraint.left, renumber);
      std::ranges::for_each(constraint.right, renumber);
    }
    for (Functor& functor : scope.functors) {
      for (auto& [leaf, type] : functor.arguments) {
        if (leaf && type == Type::symbol) renumber(*leaf);
      }
    }
  };
  for (Rule& rule : rules) forEachScope(rule, renumberIn);
  if (!rulesWithoutInlining) return;
  for (Rule& rule : *rulesWithoutInlining) forEachScope(rule, renumberIn);
}

bool Program::undoInlining() {
  if (!rulesWithoutInlining) return false;
  rules = *std::exchange(rulesWithoutInlining, std::nullopt);
  strata = stratify(*this);
  for (Relation& relation : relations) relation.isInlined = false;
  return true;
}

}  // namespace joinsim
