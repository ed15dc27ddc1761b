#include "platform/engines/common/plain_joins.h"

#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "platform/workload/datalog/constraints.h"

namespace joinsim {
namespace {

bool selectsFrom(const Constraint& constraint, const Atom& atom) {
  const auto isPlain = [&](const Expression& side) {
    return side.size() == 1 && (side[0].op == Operator::constant || atom.contains(side[0].operand));
  };
  return constraint.comparison == Comparison::equal && atom.hasVariables() &&
         isPlain(constraint.left) && isPlain(constraint.right);
}

/// Names a feature of the rule that only the leapfrog engine supports. Empty if there is none.
std::string_view beyondCore(const Rule& rule) {
  if (!rule.aggregates.empty()) return "aggregates";
  if (!rule.functors.empty()) return "functors on symbols or records";
  if (!rule.ranges.empty()) return "range";
  const bool hasFloats = std::ranges::any_of(rule.constraints, &Constraint::hasFloatArithmetic);
  return hasFloats ? "arithmetic on floats" : "";
}

void refuseIfAny(std::string_view feature, const Rule& rule, std::string_view engine) {
  if (feature.empty()) return;
  throw Unsupported(rule.where, fmt::format("the {} engine does not support {}", engine, feature));
}

/// Names a feature of the rule that needs more than a join. Empty if there is none.
std::string_view beyondJoining(const Program& program, const Stratum& stratum, const Rule& rule,
                               bool takesComparisons) {
  Bound joined(rule.variables.size());
  for (const Atom& atom : rule.body) {
    if (stratum.derives(atom.relation)) return "recursion";
    if (atom.negated) return "negation";
    atom.bind(joined);
  }
  if (program.relations[rule.head].columns.empty()) return "a head without columns";
  if (joined.empty() || std::ranges::count(joined, false) > 0) {
    return "constants or arithmetic whose values come from no atom";
  }
  const auto isSelection = [&](const Constraint& constraint) {
    return std::ranges::any_of(rule.body,
                               [&](const Atom& atom) { return selectsFrom(constraint, atom); });
  };
  return takesComparisons || std::ranges::all_of(rule.constraints, isSelection)
             ? ""
             : "comparisons or arithmetic";
}

unsigned columnOf(const Atom& atom, unsigned variable) {
  return static_cast<unsigned>(std::ranges::find(atom.variables, variable) -
                               atom.variables.begin());
}

}  // namespace

void requireCoreLanguage(const Program& program, std::string_view engine) {
  for (const Rule& rule : program.rules) refuseIfAny(beyondCore(rule), rule, engine);
}

void requirePlainJoins(const Program& program, std::string_view engine, bool takesComparisons) {
  requireCoreLanguage(program, engine);
  for (const Stratum& stratum : program.strata) {
    for (const unsigned index : stratum.rules) {
      const Rule& rule = program.rules[index];
      refuseIfAny(beyondJoining(program, stratum, rule, takesComparisons), rule, engine);
    }
  }
}

std::vector<unsigned> variablesOf(const Atom& atom) {
  std::vector<unsigned> variables;
  for (const auto variable : atom.variables) {
    if (variable) variables.push_back(*variable);
  }
  return variables;
}

std::vector<Atom> joinedAtoms(const Rule& rule) {
  std::vector<Atom> atoms = rule.body;
  std::erase_if(atoms, std::not_fn(&Atom::hasVariables));
  return atoms;
}

std::vector<Constraint> selectionsOn(const Rule& rule, const Atom& atom) {
  std::vector<Constraint> selections = rule.constraints;
  std::erase_if(selections,
                [&](const Constraint& constraint) { return !selectsFrom(constraint, atom); });
  return selections;
}

Tuples projectionOf(const Tuples& tuples, const Rule& rule, const Atom& atom,
                    std::span<const unsigned> variables) {
  std::vector<unsigned> columns;
  for (const unsigned variable : variables) columns.push_back(columnOf(atom, variable));
  const std::vector<Constraint> selections = selectionsOn(rule, atom);
  if (selections.empty()) return tuples.project(columns);
  Tuples selected(tuples.arity());
  for (std::size_t row = 0; row < tuples.size(); ++row) {
    const auto valueOf = [&](const Expression& side) {
      return side[0].op == Operator::constant ? side[0].operand
                                              : tuples[row][columnOf(atom, side[0].operand)];
    };
    if (std::ranges::all_of(selections, [&](const Constraint& selection) {
          return valueOf(selection.left) == valueOf(selection.right);
        })) {
      selected.add(tuples[row]);
    }
  }
  return selected.project(columns);
}

}  // namespace joinsim
