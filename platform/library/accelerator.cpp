#include <cmath>
#include <joinsim/accelerator.h>

#include "platform/library/accelerator_hardware.h"

namespace joinsim {
namespace {

sc_core::sc_time periodOf(unsigned megahertz) {
  const double seconds = 1e-6 / megahertz;
  const sc_core::sc_time period(seconds, sc_core::SC_SEC);
  if (period != sc_core::SC_ZERO_TIME && std::abs(period.to_seconds() / seconds - 1) > 0.01) {
    SC_REPORT_WARNING(
        "joinsim/clock",
        ("the time resolution rounds the clock period to " + period.to_string()).c_str());
  }
  return period;
}

}  // namespace

AcceleratorBase::Hardware::Hardware(const ResolvedConfig& resolved)
    : config(resolved),
      clock("clock", periodOf(config.megahertz), config.run.timing, config.run.quantum),
      accelerator("leapfrog", clock, config.hardware.accelerator) {}

AcceleratorBase::AcceleratorBase(const sc_core::sc_module_name& name) : sc_module(name) {}

AcceleratorBase::~AcceleratorBase() = default;

void AcceleratorBase::build(const AcceleratorConfig& config, unsigned busBits,
                            const detail::TargetEnds& registers,
                            const detail::InitiatorEnds& memory,
                            const detail::InitiatorEnds& hostCalls) {
  reportingErrors(*this, [&] {
    ResolvedConfig resolved(config);
    resolved.hardware.accelerator.memory.bus.bits = busBits;
    hardware_ = std::make_unique<Hardware>(resolved);
  });
  leapfrog::Controller& controller = hardware_->accelerator.controller();
  controller.interrupt(interrupt);
  controller.reset(reset);
  hardware_->registers.emplace(registers, controller.registers);
  if (InitiatorSocket* external = hardware_->accelerator.externalMemory()) {
    hardware_->memory.emplace(memory, *external);
  } else {
    memory.incoming.bind(hardware_->noInitiator);
  }
  if (InitiatorSocket* port = hardware_->accelerator.hostCalls()) {
    hardware_->hostCalls.emplace(hostCalls, *port);
  } else {
    hostCalls.incoming.bind(hardware_->noInitiator);
  }
}

void AcceleratorBase::before_end_of_elaboration() {
  if (interrupt.bind_count() == 0) interrupt(hardware_->unboundInterrupt);
  if (reset.bind_count() == 0) reset(hardware_->unboundReset);
}

void AcceleratorBase::end_of_elaboration() {
  const auto& memory = hardware_->memory;
  if (memory && !memory->isBound()) {
    SC_REPORT_ERROR("joinsim/config",
                    (std::string(memory->socket().name()) +
                     " is not bound, and the accelerator has no memory of its own; bind it, or set "
                     "AcceleratorConfig::memory to bram or a kind of DRAM")
                        .c_str());
  }
}

std::map<std::string, std::uint64_t> AcceleratorBase::counters() const {
  const NamedCounts counts = countersOf(hardware_->accelerator);
  return {counts.begin(), counts.end()};
}

}  // namespace joinsim
