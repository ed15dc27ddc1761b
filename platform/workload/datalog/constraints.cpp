#include "platform/workload/datalog/constraints.h"

#include <algorithm>
#include <array>
#include <utility>

namespace joinsim {
namespace {

// Each table is in the order of its enum.
constexpr std::array<std::string_view, 22> kOperatorNames{
    "",     "",    "-",    "bnot", "lnot", "+",     "-",    "*",   "/",    "%",   "^",
    "band", "bor", "bxor", "bshl", "bshr", "bshru", "land", "lor", "lxor", "min", "max"};
constexpr std::array<std::string_view, 6> kComparisonNames{"=", "!=", "<", "<=", ">", ">="};
constexpr std::array<std::string_view, 5> kReductionNames{"count", "sum", "min", "max", "mean"};

bool isVariable(const Expression& expression) {
  return expression.size() == 1 && expression.front().op == Operator::variable;
}

Comparison mirrored(Comparison comparison) {
  using enum Comparison;
  constexpr std::array kMirrors{equal, notEqual, greater, atLeast, less, atMost};
  return kMirrors.at(static_cast<std::size_t>(comparison));
}

}  // namespace

bool isBound(const Expression& expression, const Bound& bound) {
  return std::ranges::all_of(expression, [&](const Instruction& instruction) {
    return instruction.op != Operator::variable || bound[instruction.operand];
  });
}

void markVariables(const Constraint& constraint, Bound& variables) {
  for (const Expression* side : {&constraint.left, &constraint.right}) {
    for (const auto& [op, operand] : *side) {
      if (op == Operator::variable) variables[operand] = true;
    }
  }
}

std::optional<Constraint> solvedFor(const Constraint& constraint, unsigned variable) {
  const Instruction load{Operator::variable, variable};
  const auto& [left, comparison, right, type] = constraint;
  if (std::ranges::count(left, load) + std::ranges::count(right, load) != 1) return std::nullopt;
  if (left == Expression{load}) return constraint;
  if (right == Expression{load}) return Constraint{right, mirrored(comparison), left, type};
  return std::nullopt;
}

std::optional<unsigned> variableDefinedBy(const Constraint& constraint, const Bound& bound) {
  const auto& [left, comparison, right, type] = constraint;
  if (comparison != Comparison::equal || isBound(left, bound) == isBound(right, bound)) {
    return std::nullopt;
  }
  const Expression& open = isBound(left, bound) ? right : left;
  return isVariable(open) ? std::optional(open.front().operand) : std::nullopt;
}

void bindDefined(const std::vector<Constraint>& constraints, Bound& bound) {
  for (bool progress = true; std::exchange(progress, false);) {
    for (const Constraint& constraint : constraints) {
      if (const auto variable = variableDefinedBy(constraint, bound)) {
        bound[*variable] = progress = true;
      }
    }
  }
}

std::optional<Operator> operatorNamed(std::string_view name, unsigned operands) {
  for (std::size_t index = 0; index < kOperatorNames.size(); ++index) {
    const auto op = static_cast<Operator>(index);
    if (kOperatorNames.at(index) == name && operandsOf(op) == operands) return op;
  }
  return std::nullopt;
}

std::optional<Comparison> comparisonNamed(std::string_view name) {
  const auto* found = std::ranges::find(kComparisonNames, name);
  if (found == kComparisonNames.end()) return std::nullopt;
  return static_cast<Comparison>(found - kComparisonNames.begin());
}

Reduction reductionNamed(std::string_view name) {
  return static_cast<Reduction>(std::ranges::find(kReductionNames, name) - kReductionNames.begin());
}

std::string_view nameOf(Operator op) {
  return kOperatorNames.at(static_cast<std::size_t>(op));
}

std::string_view nameOf(Comparison comparison) {
  return kComparisonNames.at(static_cast<std::size_t>(comparison));
}

std::string_view nameOf(Reduction reduction) {
  return kReductionNames.at(static_cast<std::size_t>(reduction));
}

}  // namespace joinsim
