#pragma once

#include "modules/leapfrog/evaluator/compiled_program.h"
#include "platform/engines/leapfrog/memory_image.h"

namespace joinsim::leapfrog {

RuleShape shapeOf(const RulePlan& plan);

/// Compiles a plan into the program that the Evaluator runs. `image` holds the plan's tries.
CompiledProgram compileProgram(const Program& program, const JoinPlan& plan,
                               const MemoryImage& image, bool countsInPes);

}  // namespace joinsim::leapfrog
