#pragma once

#include "platform/workload/datalog/checking/declarations.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Gives each value of a rule its type, or refuses the rule. Digits alone are a `number` unless
/// their place says otherwise.
void inferTypes(syntax::Rule& rule, TypeSystem& types, const Program& program);

}  // namespace joinsim
