#pragma once

#include "platform/workload/datalog/checking/values.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Flattens a typed rule, whose aggregates are scoped. Refuses ungrounded variables.
Rule compileRule(const syntax::Rule& written, ValueCompiler& values, const Program& program);

}  // namespace joinsim
