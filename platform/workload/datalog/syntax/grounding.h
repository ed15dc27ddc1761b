#pragma once

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Returns `known`, plus all variables to which the literals of `body` then give a value. An
/// aggregate counts as having a value. `without` is an aggregate or a literal to ignore.
syntax::NameSet groundedBy(const syntax::Term& body, syntax::NameSet known,
                           const syntax::Term* without = nullptr);

}  // namespace joinsim
