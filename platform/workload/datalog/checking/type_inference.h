#pragma once

#include "platform/workload/datalog/checking/declarations.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Infers the type of each value in a rule, or throws InputError. A plain integer literal is a
/// `number`, unless its context requires another type.
void inferTypes(syntax::Rule& rule, TypeSystem& types, const Program& program);

}  // namespace joinsim
