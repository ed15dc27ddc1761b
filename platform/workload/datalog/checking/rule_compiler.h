#pragma once

#include "platform/workload/datalog/checking/values.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Compiles a rule into flat atoms and constraints, after scopeAggregates() and inferTypes().
/// Throws InputError for an ungrounded variable.
Rule compileRule(const syntax::Rule& written, ValueCompiler& values, const Program& program);

}  // namespace joinsim
