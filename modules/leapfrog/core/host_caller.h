#pragma once

#include <functional>
#include <span>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/host_call.h"
#include "tlm_sockets/clock/clock.h"

namespace joinsim::leapfrog {

/// The interface through which PEs call the host CPU.
class HostCalls {
 public:
  struct Exchange {
    HostFunction function = {};
    std::vector<Value> arguments = {};
    std::vector<Value> results = {};  ///< sized by the caller
    bool hasValue = false;
    Process* onReply = nullptr;
  };

  /// `exchange` must last until its Process is woken.
  virtual void send(Exchange& exchange) = 0;

 protected:
  ~HostCalls() = default;
};

/// Makes a PE's calls to the host CPU, one at a time. The PE waits for each reply.
class HostCaller : public Block {
 public:
  /// `onDone` is told whether the call succeeded: it gave a value, and the value agreed with the
  /// variables that were already bound.
  HostCaller(const sc_core::sc_module_name& name, Clock& clock, HostCalls& port,
             std::function<void(bool holds, Cycles at)> onDone);

  /// Starts a call in cycle `at`. The results are written to `variables`.
  void call(const HostCall& call, std::span<Value> variables, Cycles at);

  Cycles waited() const { return Cycles(waited_.value()); }
  std::string waitingFor() const override { return call_ != nullptr ? "the host's reply" : ""; }

 private:
  void takeReply();

  const std::function<void(bool, Cycles)> onDone_;
  Process send_;
  Process takeReply_;
  HostCalls::Exchange exchange_{.onReply = &takeReply_};
  const HostCall* call_ = nullptr;
  std::span<Value> variables_;
  Cycles since_;

  Counter waited_{
      *this,
      {"waiting_cycles", "cycles", "Cycles that the PE waited for replies from the host CPU"}};
};

}  // namespace joinsim::leapfrog
