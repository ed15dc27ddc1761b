#include "platform/engines/leapfrog/testbed.h"

#include <stdexcept>

namespace joinsim::leapfrog {

LeapfrogTestbed::LeapfrogTestbed(const sc_core::sc_module_name& name, Clock& clock,
                                 const Accelerator::Config& config, const PlannedWorkload& workload,
                                 const ProgramImage& image, Answer& answer)
    : Testbed(name, clock),
      capacity_(config.memory.capacity()),
      image_(image),
      answer_(answer),
      system_(clock, config),
      holder_(hold, system_, config, workload, image) {}

void LeapfrogTestbed::drive() {
  system_.host.load(image_, system_.host.imageBase());
  if (system_.host.runJob(image_, answer_)) deliveredAt_ = clock_.kernelCycle();
}

std::optional<Cycles> LeapfrogTestbed::finishedAt() const {
  return accelerator_.fault().isRaised() ? std::nullopt : accelerator_.sequencer().evaluatedAt();
}

Cycles LeapfrogTestbed::deliveryTime() const {
  return deliveredAt_ ? *deliveredAt_ - *finishedAt() : 0_cy;
}

std::optional<std::string> LeapfrogTestbed::memoryShortage() const {
  const Fault& fault = accelerator_.fault();
  if (!fault.isRaised()) return std::nullopt;
  const auto& calls = system_.host.calls;
  if (calls && !calls->refusal().empty()) return "the host cannot go on: " + calls->refusal();
  if (fault.cause() != JOINSIM_ERROR_MEMORY_FULL) throw std::logic_error(fault.message());
  return describeShortage(fault.detail(), capacity_);
}

}  // namespace joinsim::leapfrog
