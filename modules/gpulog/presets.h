#pragma once

#include "modules/gpulog/device/gpu.h"

namespace joinsim::gpulog {

/// The figures that set one GPU board apart from another.
struct Preset {
  unsigned megahertz;
  unsigned multiprocessors;
  unsigned coresEach;
  std::uint64_t l2Bytes;
  unsigned gigabytesPerSecond;

  /// Both boards have five stacks of HBM2, 80 GB and an L2 of 80 slices. The latencies are assumed.
  Gpu::Config config() const {
    Gpu::Config gpu;
    gpu.multiprocessors = multiprocessors;
    gpu.multiprocessor.schedulers = coresEach / kLanes;
    gpu.l2.bytes = l2Bytes;
    gpu.l2.banks = 80;
    gpu.l2.latency = 250_cy;
    gpu.memory.bytes = std::uint64_t{80} << 30;
    gpu.memory.controller = 100'000;
    memory::DramSpec& dram = gpu.memory.dram;
    dram.channels = 80;
    dram.burstBytes = 64;
    dram.burst = std::uint64_t{1000} * dram.channels * dram.burstBytes / gigabytesPerSecond;
    dram.reorders = true;
    return gpu;
  }
};

// Multiprocessors, cores and bandwidths are from the paper's section 6.6. Clocks and caches are
// from Chips and Cheese, "Nvidia's H100: What's New, L2 Cache, and PMUs", 2023.
inline constexpr Preset kH100{1755, 114, 128, 50 << 20, 2000};
inline constexpr Preset kA100{1410, 108, 64, 40 << 20, 1500};

}  // namespace joinsim::gpulog
