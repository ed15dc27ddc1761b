#pragma once

#include <deque>
#include <memory>
#include <vector>

#include <tlm_utils/simple_initiator_socket.h>

#include "modules/base/parameters.h"
#include "modules/leapfrog/core/host_caller.h"
#include "modules/leapfrog/evaluator/fault.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// The single port through which all PEs call the host CPU, with the protocol of
/// joinsim/registers.h.
///
/// Ports: `socket`, on which each call is a write and then a read at the address of its slot.
/// Timing: calls get a slot in the order in which they came. One word a cycle goes out, and one
/// comes in. The target adds the rest of the latency.
class HostCallPort : public Block, public HostCalls {
 public:
  struct Config {
    unsigned inFlight = 16;
    // The timing of the target, when that is joinsim's own model of the host:
    unsigned roundTripNs = 1000;
    unsigned serviceNs = 50;

    void declare(Parameters& parameters);
  };

  tlm_utils::simple_initiator_socket<HostCallPort, kBusBits> socket{"socket"};

  HostCallPort(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
               Fault& fault);

  void send(Exchange& exchange) override;

 private:
  /// A call in flight. It has a thread, since the target may wait.
  class Slot : public sc_core::sc_module {
   public:
    Slot(const sc_core::sc_module_name& name, HostCallPort& port);

    Exchange* exchange = nullptr;
    sc_core::sc_event taken;

   private:
    SC_HAS_PROCESS(Slot);
    void run();
    void transfer(tlm::tlm_command command, sc_core::sc_time& delay);

    HostCallPort& port_;
    const std::uint64_t address_;
    std::vector<std::uint32_t> words_;
  };

  Clock& clock_;
  Fault& fault_;
  std::vector<std::unique_ptr<Slot>> slots_;
  std::deque<Exchange*> waiting_;
  Cycles freeAt_;     ///< when the outgoing path is free
  Cycles repliedAt_;  ///< when the incoming path is free
  unsigned inFlight_ = 0;

  Track calls_{*this, "in_flight"};
  Counter sent_{*this, {"calls", "calls", "Calls that PEs made to the host CPU"}};
  Counter queued_{*this,
                  {"calls_queued", "calls",
                   "Calls to the host CPU that waited because host_calls.in_flight others "
                   "were in flight"}};
  Counter busyCycles_{*this,
                      {"busy_cycles", "cycles",
                       "Cycles that calls to the host CPU were in flight, summed over the "
                       "calls"}};
};

}  // namespace joinsim::leapfrog
