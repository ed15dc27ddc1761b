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

/// Sets the flag in `variables` of each variable that the constraint reads.
void markVariables(const Constraint& constraint, Bound& variables);
/// `constraint` with `variable` alone on its left, if at most swapping its sides achieves that.
std::optional<Constraint> solvedFor(const Constraint& constraint, unsigned variable);

/// The unbound variable that an equality defines, if it stands alone on one side and the other side
/// is bound.
std::optional<unsigned> variableDefinedBy(const Constraint& constraint, const Bound& bound);

/// Adds every variable that follows from the bound ones through equalities.
void bindDefined(const std::vector<Constraint>& constraints, Bound& bound);

/// These look up an operator, a comparison or a reduction by its spelling in a program.
std::optional<Operator> operatorNamed(std::string_view name, unsigned operands);
std::optional<Comparison> comparisonNamed(std::string_view name);
Reduction reductionNamed(std::string_view name);

std::string_view nameOf(Operator op);
std::string_view nameOf(Comparison comparison);
std::string_view nameOf(Reduction reduction);

}  // namespace joinsim
