#pragma once

#include "modules/leapfrog/types/task.h"

namespace joinsim::leapfrog {

/// Whether PEs can run a rule of this shape and so many clauses, which may come from a corrupt
/// image.
bool isSoundShape(const RuleShape& shape, std::size_t clauses);

}  // namespace joinsim::leapfrog
