#pragma once

#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// Gives each eqrel the rules that make it reflexive, symmetric and transitive.
void addEquivalenceRules(syntax::Program& program);

}  // namespace joinsim
