#pragma once

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// `known`, and all variables that the literals of `body` then give a value. An aggregate counts as
/// having one, unless it is `without`, which may also be a literal to leave out.
syntax::NameSet groundedBy(const syntax::Term& body, syntax::NameSet known,
                           const syntax::Term* without = nullptr);

}  // namespace joinsim
