#pragma once

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// A witness is a variable that only the body of a min or max binds, but that is used outside it.
/// This binds each one by a copy of that body, whose target must equal the aggregate. `user` is the
/// head or the target that `body` serves, and `known` is what has a value around it.
void groundWitnesses(syntax::Term& body, syntax::Term& user, const syntax::NameSet& known,
                     syntax::FreshNames& fresh);

}  // namespace joinsim
