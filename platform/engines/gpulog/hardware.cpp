#include "platform/engines/gpulog/hardware.h"

namespace joinsim::gpulog {

void Hardware::Power::declare(Parameters& parameters) {
  constexpr Range kUpToTenKilowatts{0, 10'000'000};
  parameters.add("idle_mw", idleMilliwatts, "mW", kUpToTenKilowatts,
                 "Power that the GPU's board draws all the time, not counting its DRAM");
  parameters.add("kernel_mw", kernelMilliwatts, "mW", kUpToTenKilowatts,
                 "Extra power that the GPU's board draws while a kernel runs, not counting the "
                 "events that the energy keys price");
}

void Hardware::declare(Parameters& parameters) {
  parameters.addChoice("kernels", kernels, {"published", "ideal"},
                       "Which GPU kernels are modelled: published for those of GPUlog's own "
                       "program, or ideal for leaner ones, as a what-if");
  parameters.addChoice("joins", joins, {"materialised", "fused"},
                       "How the GPU joins three or more atoms: materialised runs a kernel for each "
                       "binary join and stores its results, and fused nests all loops in one "
                       "kernel");
  declareInputs(parameters, inputs);
  parameters.addSwitch("rebuild_full", rebuildsFull,
                       "With published kernels, whether a finished relation is copied into one "
                       "array and indexed again, if the memory has room");
  hisa.declare(parameters);
  parameters.addGroup("instructions", instructions);
  gpu.declare(parameters);
  parameters.addGroup("power", power);
}

}  // namespace joinsim::gpulog
