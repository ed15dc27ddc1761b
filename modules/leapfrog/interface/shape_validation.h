#pragma once

#include "modules/leapfrog/types/task.h"

namespace joinsim::leapfrog {

/// Whether a rule of this shape, with `clauses` clauses, is safe for PEs to run. The shape may come
/// from a corrupt image.
bool isValidShape(const RuleShape& shape, std::size_t clauses);

}  // namespace joinsim::leapfrog
