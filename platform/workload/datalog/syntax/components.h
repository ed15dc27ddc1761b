#pragma once

#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// Replaces each .init with a copy of its component, whose own names then start with that of the
/// instance, as in graph.edge.
void instantiateComponents(syntax::Program& program);

}  // namespace joinsim
