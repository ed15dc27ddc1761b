#include "modules/memory/main_memory.h"

#include <utility>

namespace joinsim::memory {

void MainMemory::Config::declare(Parameters& parameters) {
  Parameter& choice = parameters.addChoice(
      "kind", kind, dramKindNames(),
      "DRAM standard of main memory: ddr3 is DDR3-1600, ddr4 is DDR4-2400, hbm2 is one HBM2 "
      "stack. Changing it resets the dram keys, except reorders and, between ddr3 and ddr4, "
      "channels");
  choice.set = [this](std::uint64_t value) {
    const DramKind before = std::exchange(kind, static_cast<DramKind>(value));
    if (kind == before) return;
    const DramSpec replaced = std::exchange(dram, specOf(kind));
    dram.reorders = replaced.reorders;
    if (kind != DramKind::hbm2 && before != DramKind::hbm2) dram.channels = replaced.channels;
  };
  parameters.add("bytes", bytes, "bytes", {1 << 12, std::uint64_t{1} << 42},
                 "Capacity of main memory (DRAM)");
  parameters.add("controller_ps", controller, "ps", {0, 1'000'000'000},
                 "Round-trip delay that the memory controller adds to each DRAM access");
  Parameters ofDram = Parameters::of(dram);
  ofDram.erase("queue_depth");  // the initiators bound what is under way
  parameters.addGroup("dram", std::move(ofDram));
}

MainMemory::MainMemory(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                       unsigned ports)
    : Dram(name, config.dram, config.bytes, ports),
      AnnotatingTarget(clock),
      times_(clock),
      controller_(config.controller) {
  socket.bind(*this);
}

Cycles MainMemory::access(Payload& payload, Cycles at) {
  if (!admits(payload)) return at;
  const Cycles end = times_.cycleFrom(serve(payload, times_.startOf(at), now()) + controller_);
  (payload.is_write() ? writes_ : reads_).occupy(at, end);
  return end;
}

}  // namespace joinsim::memory
