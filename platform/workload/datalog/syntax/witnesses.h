#pragma once

#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {

/// Binds the witnesses of a body. A witness is a variable that only the body of a min or max binds,
/// but that is used outside the aggregate. Each is bound by a copy of that body, whose target must
/// equal the aggregate's result. `user` is the head or the target that uses `body`, and `known`
/// holds the variables that are bound outside `body`.
void groundWitnesses(syntax::Term& body, syntax::Term& user, const syntax::NameSet& known,
                     syntax::FreshNames& fresh);

}  // namespace joinsim
