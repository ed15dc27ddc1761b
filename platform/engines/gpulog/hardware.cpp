#include "platform/engines/gpulog/hardware.h"

namespace joinsim::gpulog {

void Hardware::Power::declare(Parameters& parameters) {
  constexpr Range kUpToTenKilowatts{0, 10'000'000};
  parameters.add("idle_mw", idleMilliwatts, "mW", kUpToTenKilowatts,
                 "What the board draws all the time, beside its DRAM");
  parameters.add("kernel_mw", kernelMilliwatts, "mW", kUpToTenKilowatts,
                 "What the board draws in addition while a kernel runs, beside the events of the "
                 "energy table");
}

void Hardware::declare(Parameters& parameters) {
  parameters.addChoice("kernels", kernels, {"published", "ideal"},
                       "The kernels of the authors' program, or leaner ones as a what-if");
  parameters.addChoice("joins", joins, {"materialised", "fused"},
                       "A kernel for each binary join, or nested loops in one");
  declareInputs(parameters, inputs);
  parameters.addSwitch("rebuild_full", rebuildsFull,
                       "With published kernels, a finished relation is copied into one array and "
                       "indexed again, if the memory has room");
  hisa.declare(parameters);
  parameters.addGroup("instructions", instructions);
  gpu.declare(parameters);
  parameters.addGroup("power", power);
}

}  // namespace joinsim::gpulog
