#pragma once

#include "platform/workload/datalog/program.h"
#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// Turns a parsed program into flat rules, grouped in strata. Throws InputError for a wrong name,
/// arity or type, and for an ungrounded variable: one to which nothing gives a value.
Program checkProgram(syntax::Program written);

}  // namespace joinsim
