#pragma once

#include "modules/leapfrog/accelerator.h"
#include "platform/engines/leapfrog/host.h"

namespace joinsim::leapfrog {

/// An Accelerator wired to its Host. They become children of the module that is being constructed.
struct System {
  System(Clock& clock, const Accelerator::Config& config)
      : accelerator("accelerator", clock, config), host("host", config) {
    host.socket.bind(accelerator.controller().registers);
    if (host.calls) accelerator.hostCalls()->bind(host.calls->socket);
    host.interrupt(interrupt);
    host.reset(reset);
    accelerator.controller().interrupt(interrupt);
    accelerator.controller().reset(reset);
    sc_core::sc_report_handler::set_actions(kRunErrorReport, sc_core::SC_DO_NOTHING);
  }

  Accelerator accelerator;
  Host host;
  sc_core::sc_signal<bool> interrupt{"interrupt"};
  sc_core::sc_signal<bool> reset{"reset"};
};

}  // namespace joinsim::leapfrog
