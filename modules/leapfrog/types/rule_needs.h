#pragma once

#include "modules/leapfrog/types/task.h"
#include "modules/leapfrog/types/widths.h"

namespace joinsim::leapfrog {

/// The least widths that run a rule of this shape. Its clauses and tries are not in the shape, and
/// are left 0.
Widths widthsFor(const RuleShape& shape);

}  // namespace joinsim::leapfrog
