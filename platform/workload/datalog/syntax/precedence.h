#pragma once

#include <vector>

#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// How deeply a term may be nested.
inline constexpr unsigned kDeepestTerm = 200;

/// A flat sequence of operands and operators. An operator is an operation that has no operands yet.
using Chain = std::vector<syntax::Term>;

/// Makes one term of a well-formed chain, by Soufflé's precedence. A run of ',' or of ';' becomes
/// one operation.
syntax::Term applyPrecedence(Chain chain);

}  // namespace joinsim
