#pragma once

#include <joinsim/accelerator.h>
#include <memory>
#include <optional>

#include "platform/library/resolved_config.h"
#include "platform/library/socket_bridge.h"

namespace joinsim {

/// The model inside an Accelerator, and the bridges to its public sockets.
struct AcceleratorBase::Hardware {
  explicit Hardware(const ResolvedConfig& resolved);

  const ResolvedConfig config;
  Clock clock;
  leapfrog::Accelerator accelerator;
  sc_core::sc_signal<bool> unboundInterrupt{"unbound_interrupt"};
  sc_core::sc_signal<bool> unboundReset{"unbound_reset"};
  std::optional<TargetBridge> registers;
  std::optional<InitiatorBridge> memory;
  std::optional<InitiatorBridge> hostCalls;
  NoInitiator noInitiator;
  /// A Recorder's state. The blocks point to it, so it must last as long as they do.
  std::shared_ptr<void> recording;
};

}  // namespace joinsim
