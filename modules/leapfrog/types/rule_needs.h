#pragma once

#include "modules/leapfrog/types/task.h"
#include "modules/leapfrog/types/widths.h"

namespace joinsim::leapfrog {

/// The smallest Widths that can run a rule of this shape. `clauses`, `tries` and `rules` do not
/// follow from the shape, and are left 0.
Widths widthsFor(const RuleShape& shape);

}  // namespace joinsim::leapfrog
