#include "modules/gpulog/device/multiprocessor.h"

#include "modules/memory/cache.h"

namespace joinsim::gpulog {

void Multiprocessor::Config::declare(Parameters& parameters) {
  parameters.add("warps", warps, "warps", {1, 256},
                 "Warps (groups of 32 threads in lockstep) that each multiprocessor holds at once");
  parameters.add("schedulers", schedulers, "schedulers", {1, 64},
                 "Warp schedulers in each multiprocessor, each of which issues one instruction a "
                 "cycle");
  parameters.add("instruction_cycles", instruction, kAtLeastOneCycle,
                 "Cycles from the issue of one instruction of a warp to the issue of its next");
  parameters.add("translation_cycles", translation, kAnyLatency,
                 "With published kernels, the cycles for which a multiprocessor issues nothing "
                 "while it translates an address. A sort's merging passes and the dropping of "
                 "repeats pay them for each 2 MiB page that a warp's 32 rows lie in");
}

// The L2 serves calls in order, so a call for a later cycle would hold up all others until then.
// Each access is therefore made in the cycle in which its warp woke, and the time of the
// instructions issued since then is added to its latency.
Cycles Multiprocessor::carry(std::uint64_t address, std::size_t bytes, Cycles at,
                             Cycles answeredAt) {
  const std::uint64_t lines =
      (address % memory::kCacheLineBytes + bytes + memory::kCacheLineBytes - 1) /
      memory::kCacheLineBytes;
  lines_ += lines;
  pathFreeAt_ = std::max(pathFreeAt_, clock_.now()) + Cycles(lines);
  return std::max(pathFreeAt_, answeredAt + (at - std::min(at, clock_.now())));
}

}  // namespace joinsim::gpulog
