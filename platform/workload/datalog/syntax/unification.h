#pragma once

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Turns each negated comparison into its opposite, and each equality of two written records into
/// equalities of their fields, which need no host call and can be planned separately.
void unify(syntax::Rule& rule);

}  // namespace joinsim
