#pragma once

#include <functional>
#include <memory>

#include "modules/base/block.h"
#include "modules/leapfrog/evaluator/evaluator.h"
#include "modules/leapfrog/interface/controller.h"
#include "modules/leapfrog/interface/host_call_port.h"
#include "modules/leapfrog/join_accelerator.h"

namespace joinsim::leapfrog {

/// The whole leapfrog accelerator: a JoinAccelerator that runs the joins, an Evaluator that drives
/// it, global memory, and the registers through which software controls them.
///
/// Ports: those of `controller()`; `externalMemory()` if it has no memory of its own; `hostCalls()`
/// if its PEs can make any.
class Accelerator : public Block, PageInvalidation {
 public:
  struct Config : JoinAccelerator::Config {
    Evaluator::Config evaluator;
    ResultRing::Config ring;
    Controller::Config controller;
    HostCallPort::Config hostCalls;
    std::function<std::unique_ptr<JoinAccelerator>(const JoinAccelerator::Setup&)> makeJoins =
        [](const auto& setup) { return std::make_unique<JoinAcceleratorModel>(setup); };

    bool callsHost() const { return widths.hasHostCalls && widths.conditions > 0; }
    void declare(Parameters& parameters);
  };

  Accelerator(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  Evaluator& evaluator() { return evaluator_; }
  Controller& controller() { return controller_; }
  InitiatorSocket* externalMemory() { return memory_.external(); }
  InitiatorSocket* hostCalls() { return callPort_ ? &callPort_->socket : nullptr; }
  TargetSocket& sharedDram() { return memory_.guestPort(); }

  // For statistics.
  void observe(JobObserver& observer) { sequencer_.observe(observer); }
  bool callsHost() const { return callPort_ != nullptr; }
  const Sequencer& sequencer() const { return sequencer_; }
  const Fault& fault() const { return fault_; }
  const Evaluator& evaluator() const { return evaluator_; }
  std::uint64_t bytesRead() const { return gate_.bytesRead(); }
  const JoinAccelerator& joins() const { return *joins_; }

 private:
  void invalidate(PageRange pages) override { joins_->invalidate(pages); }

  Fault fault_;
  TimedFifo<Task> tasks_;
  TimedFifo<ResultBurst> results_;
  sc_core::sc_signal<bool> idle_{"idle"};
  Evaluator evaluator_;
  std::unique_ptr<HostCallPort> callPort_;
  std::unique_ptr<JoinAccelerator> joins_;
  GlobalMemory memory_;
  MemoryGate gate_;
  ResultRing ring_;
  Sequencer sequencer_;
  Controller controller_;
};

}  // namespace joinsim::leapfrog
