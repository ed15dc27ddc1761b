#include "platform/workload/datalog/program.h"

#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {

unsigned Program::relationNamed(std::string_view name, const Location& where) const {
  const auto found = std::ranges::find(relations, name, &Relation::name);
  if (found != relations.end()) return static_cast<unsigned>(found - relations.begin());
  std::vector<std::string> names;
  for (const Relation& relation : relations) names.push_back(relation.name);
  throw InputError(where,
                   "relation " + inQuotes(name) + " is not declared" + suggestion(name, names));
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
  bindDefined(rule.constraints, kept);
  return std::ranges::count(kept, false) == 0;
}

void Program::requireNotRead(const NamedFile& output) const {
  for (const std::filesystem::path& input : filesRead) output.requireOtherThan(input);
}

void Program::sortSymbols() {
  const std::vector<Value> renumbered = symbols.sort();
  for (Relation& relation : relations) {
    if (std::ranges::count(relation.columns, Type::symbol, &Column::type) == 0) continue;
    for (std::size_t column = 0; column < relation.columns.size(); ++column) {
      if (relation.columns[column].type == Type::symbol) {
        relation.facts.translate(column, renumbered);
      }
    }
    relation.facts.makeSet();
  }
  const auto renumber = [&](Expression& expression) {
    for (auto& [op, operand] : expression) {
      if (op == Operator::constant) operand = renumbered[operand];
    }
  };
  for (Rule& rule : rules) {
    for (Constraint& constraint : rule.constraints) {
      if (constraint.type != Type::symbol) continue;
      renumber(constraint.left);
      renumber(constraint.right);
    }
  }
}

std::string Program::textOf(const Rule& rule, const Atom& atom) const {
  const Relation& relation = relations[atom.relation];
  std::vector<std::string> terms;
  for (const auto variable : std::span(atom.variables).first(relation.columns.size())) {
    terms.push_back(variable ? rule.variables[*variable] : "_");
  }
  return fmt::format("{}{}({})", atom.negated ? "!" : "", relation.name, fmt::join(terms, ", "));
}

std::string Program::textOf(const Rule& rule, const Constraint& constraint) const {
  return joinsim::textOf(constraint, rule.variables, symbols);
}

std::string Program::textOf(const Rule& rule) const {
  const Atom head{rule.head, {rule.headVariables.begin(), rule.headVariables.end()}};
  std::vector<std::string> body;
  for (const Atom& atom : rule.body) body.push_back(textOf(rule, atom));
  for (const Constraint& constraint : rule.constraints) body.push_back(textOf(rule, constraint));
  return fmt::format("{} :- {}.", textOf(rule, head), fmt::join(body, ", "));
}

}  // namespace joinsim
