#pragma once

#include "platform/workload/datalog/checking/declarations.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Throws InputError if the column types of a rule's atoms have no value in common for a variable,
/// or allow a value that the head's column does not.
void checkSubtypes(const syntax::Rule& rule, const DeclaredTypes& types, const Program& program);

}  // namespace joinsim
