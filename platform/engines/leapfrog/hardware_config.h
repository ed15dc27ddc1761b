#pragma once

#include <optional>
#include <string>
#include <vector>

#include "modules/leapfrog/accelerator.h"
#include "modules/leapfrog/hosting/block_choices.h"
#include "modules/leapfrog/rtl/rtl_parameters.h"
#include "platform/engines/cost/area.h"
#include "platform/engines/leapfrog/program_image.h"

namespace joinsim {

template <>
std::vector<Implementation<leapfrog::JoinAccelerator>> builtIn<leapfrog::JoinAccelerator>();

}  // namespace joinsim

namespace joinsim::leapfrog {

/// The thesis gives no clock, so this is assumed.
inline constexpr unsigned kDefaultMegahertz = 200;

/// All that a scenario says under `hardware`, except the clock.
struct HardwareConfig {
  Accelerator::Config accelerator;
  BlockChoices blocks;
  Choice<JoinAccelerator> implementation;
  /// Keeps the preset's widths, unless a workload needs more.
  bool keepsWidths = false;
  std::optional<Device> device;            ///< the FPGA for which the preset was sized
  std::vector<ShortLatency> raisedForRtl;  ///< the latencies that completeConfig() raised

  /// The first is the default.
  static std::vector<std::string> presetNames();
  static HardwareConfig presetNamed(std::string_view name);
  static HardwareConfig preset(std::size_t index) { return presetNamed(presetNames().at(index)); }

  void declare(Parameters& parameters);
  ImageOptions imageOptions() const {
    return {pageSize(), accelerator.memory.capacity().nodes, accelerator.unit.core.handler.counts,
            accelerator.evaluator.inputs == Evaluator::Inputs::tries};
  }
  std::string describeRaisedForRtl() const;
  bool isRtl() const { return !implementation.isDefault(); }
  PageSize pageSize() const { return accelerator.pageSize(); }
};

}  // namespace joinsim::leapfrog
