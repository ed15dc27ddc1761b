#pragma once

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Applies Soufflé's rules for the variables of aggregates, which docs/language.md gives.
/// Afterwards a name means one variable in the whole rule, which belongs to the outermost body that
/// uses it, and an aggregate folds each binding of its own variables once.
void scopeAggregates(syntax::Rule& rule, syntax::FreshNames& fresh);

}  // namespace joinsim
