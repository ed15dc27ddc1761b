#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/workload/relations/value.h"

namespace joinsim {

/// Per variable of a rule, whether it has a value.
using Bound = std::vector<bool>;

bool isBound(const Expression& expression, const Bound& bound);

/// Sets the variables that a constraint reads.
void markVariables(const Constraint& constraint, Bound& variables);
/// `constraint` with `variable` alone on its left, if that takes no more than turning it round.
std::optional<Constraint> solvedFor(const Constraint& constraint, unsigned variable);

/// The variable that an equality gives a value, because all of its other side is bound.
std::optional<unsigned> variableDefinedBy(const Constraint& constraint, const Bound& bound);

/// Adds every variable that follows from the bound ones through equalities.
void bindDefined(const std::vector<Constraint>& constraints, Bound& bound);

/// The operator or comparison that a program writes so.
std::optional<Operator> operatorNamed(std::string_view name, unsigned operands);
std::optional<Comparison> comparisonNamed(std::string_view name);
Reduction reductionNamed(std::string_view name);

std::string_view nameOf(Operator op);
std::string_view nameOf(Comparison comparison);
std::string_view nameOf(Reduction reduction);

}  // namespace joinsim
