#include "modules/memory/ssd.h"

#include <cmath>

namespace joinsim::memory {

void Ssd::Config::declare(Parameters& parameters) {
  parameters.add("bytes", bytes, "bytes", {0, std::uint64_t{1} << 50}, "Capacity of the SSD");
  parameters.add("mb_per_second", megabytesPerSecond, "MB/s", {1, 1'000'000},
                 "Bandwidth of the SSD, shared by reads and writes");
}

Ssd::Ssd(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      AnnotatingTarget(clock),
      cyclesPerByte_(1e-6 / config.megabytesPerSecond / clock.period().to_seconds()),
      storage_(config.bytes) {
  socket.bind(*this);
}

Cycles Ssd::access(Payload& payload, Cycles at) {
  if (!admit(payload, storage_.size())) return at;
  storage_.transfer(payload);
  bytes_ += payload.get_data_length();
  // In fractions of a cycle, so that short accesses add up to the bandwidth.
  constexpr std::uint64_t kTicksPerCycle = 1 << 16;
  const auto duration = static_cast<std::uint64_t>(
      std::llround(payload.get_data_length() * cyclesPerByte_ * kTicksPerCycle));
  const std::uint64_t start =
      link_.book({at.count() * kTicksPerCycle, duration}, clock_.now().count() * kTicksPerCycle);
  return Cycles((start + duration + kTicksPerCycle - 1) / kTicksPerCycle);
}

}  // namespace joinsim::memory
