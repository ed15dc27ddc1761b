#pragma once

#include "platform/workload/datalog/checking/declarations.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Refuses a rule whose atoms leave a variable no value, or allow it one that its head does not.
void checkSubtypes(const syntax::Rule& rule, const DeclaredTypes& types, const Program& program);

}  // namespace joinsim
