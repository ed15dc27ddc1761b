#pragma once

#include "platform/workload/datalog/program.h"
#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// Runs the passes that turn a program as it was written into flat rules in strata, and refuses
/// what is wrong with its names, arities, types or grounding.
Program checkProgram(syntax::Program written);

}  // namespace joinsim
