#pragma once

#include "platform/engines/leapfrog/area/primitive_estimate.h"
#include "platform/engines/leapfrog/area/rtl_sizes.h"

namespace joinsim::leapfrog {

/// Estimates the evaluator, with its update pipeline and its two queues, from primitives.
PrimitiveEstimate estimateEvaluator(const Accelerator::Config& config, const RtlSizes& sizes);

}  // namespace joinsim::leapfrog
