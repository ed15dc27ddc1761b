#pragma once

#include "modules/gpulog/hisa.h"
#include "modules/gpulog/kernels/pointers.h"
#include "platform/engines/common/row_order.h"
#include "platform/engines/gpulog/rule_compiler.h"

namespace joinsim::gpulog {

/// All that a scenario says under `hardware`.
struct Hardware {
  enum class Kernels : std::uint8_t { published, ideal };

  /// The board's power, in addition to the events that the energy table prices. Both values are
  /// fitted to the authors' logs of an A100.
  struct Power {
    std::uint64_t idleMilliwatts = 70'000;
    std::uint64_t kernelMilliwatts = 45'000;

    void declare(Parameters& parameters);
  };

  Kernels kernels = Kernels::published;
  JoinStyle joins = JoinStyle::materialised;
  RowOrder inputs = RowOrder::sorted;
  bool rebuildsFull = true;
  Gpu::Config gpu;
  Hisa::Config hisa;
  PointerKernels::Config instructions;
  Power power;

  bool isPublished() const { return kernels == Kernels::published; }
  RuleStyle ruleStyle() const { return {joins, isPublished()}; }
  void declare(Parameters& parameters);
};

}  // namespace joinsim::gpulog
