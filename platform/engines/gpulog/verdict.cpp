#include "platform/engines/gpulog/verdict.h"

#include <algorithm>
#include <cmath>

#include "platform/engines/cost/dram_demands.h"

namespace joinsim::gpulog {
namespace {

struct HostDemands {
  TimeModel::Demand launching;
  TimeModel::Demand allocating;
};

HostDemands addHost(VerdictBuilder& keys, const CounterReader& run, bool isPublished) {
  const double perNanosecond = run.megahertz() * 1e-3;
  const char* const host = "launching and allocating";
  const TimeModel::Demand launching = keys.addAlone(host, run["gpu.launch_cycles"]);
  const TimeModel::Demand allocating = keys.addAlone(host, run["allocator.busy_cycles"]);
  const double launches = run["gpu.kernels"] * perNanosecond;
  const double fromDriver = run["allocator.driver_allocations"] * perNanosecond;
  keys.halve("launch_ns", {{launching, launches}});
  keys.halve("read_back_ns", {{launching, (launching.busy - launches * keys["launch_ns"]) /
                                              std::max(keys["read_back_ns"], 1.0)}});
  keys.halve("allocator.driver_ns", {{allocating, fromDriver}});
  keys.halve("allocator.driver_ns_per_mb",
             {{allocating, run["allocator.driver_bytes"] / 1e6 * perNanosecond}});
  keys.shorten("allocator.pool_ns",
               {{allocating, run["allocator.pool_allocations"] * perNanosecond}});

  // Ideal kernels go to the driver only for FULL, and each index needs its first buffers in any
  // case.
  constexpr double kFirstBuffers = 8;
  const double regrowing = isPublished ? run["allocator.merge_cycles"]
                                       : std::max(fromDriver - kFirstBuffers * perNanosecond, 0.0) *
                                             keys["allocator.driver_ns"];
  keys.change({{{"eager_buffers", "on"}}}, {{allocating, regrowing}}, 0.8);
  if (keys.is("eager_buffers", "on")) keys.widen("eager_factor", 4, {{allocating, regrowing}}, 0.5);
  return {launching, allocating};
}

}  // namespace

Verdict verdictOn(Hardware config, Hardware board, const CounterReader& run) {
  VerdictBuilder keys(Parameters::of(config), Parameters::of(board));
  const auto [launching, allocating] = addHost(keys, run, config.isPublished());

  const Gpu::Config& gpu = config.gpu;
  const double kernels =
      std::max(static_cast<double>(run.elapsed().count()) - launching.busy - allocating.busy, 0.0);
  keys.beginPhase(kernels);
  const auto issued = static_cast<double>(run.largest("sm.instructions"));
  const TimeModel::Demand issuing =
      keys.add("the schedulers", issued, gpu.multiprocessor.schedulers);
  const TimeModel::Demand paths =
      keys.add("the paths to the L2", static_cast<double>(run.largest("sm.lines")));
  const TimeModel::Demand l2 = keys.add("the L2 cache", run["l2.accesses"], gpu.l2.banks);
  const DramDemands dram(keys, run, gpu.memory.dram, "the DRAM");
  // What the busiest block does not explain is the warps' own time. They spend it on instructions,
  // and on the memory's latency in about one instruction of three.
  const double busiest =
      std::max({issuing.busy / gpu.multiprocessor.schedulers, paths.busy, l2.busy / gpu.l2.banks,
                dram.bus().busy / gpu.memory.dram.channels});
  const double own = std::sqrt(std::max(kernels * kernels - busiest * busiest, 0.0));
  const double missRate = run["l2.misses"] / std::max(run["l2.accesses"], 1.0);
  const double fromDram = dram.latencyWithWay();
  const double perAccess =
      3 * keys["instruction_cycles"] + keys["l2.latency"] + missRate * fromDram;
  const double accesses = own / perAccess;
  const TimeModel::Demand warps =
      keys.add("the warps", own, 1, "the latency of instructions and of memory");
  keys.shorten("instruction_cycles", {{warps, 3 * accesses}});
  keys.halve("l2.latency", {{warps, accesses}});
  dram.offerRemedies({{warps, accesses * missRate}});
  dram.offerShorterWay({{warps, accesses * missRate}});
  keys.restore("l2.bytes", {{warps, accesses * missRate * fromDram}, dram.bus()}, 0.6);
  keys.widen("l2.banks", 2, {l2}, 0.8);
  const double translating =
      static_cast<double>(run.largest("sm.translation_cycles")) * gpu.multiprocessor.schedulers;
  keys.widen("schedulers", 2, {{issuing, issued - translating}}, 0.8);

  // More room for warps helps as far as they fill the room that there is.
  const double warpCycles = run["sm.instructions"] / 3 * perAccess;
  const double filled = std::min(
      warpCycles / std::max(kernels * gpu.multiprocessors * gpu.multiprocessor.warps, 1.0), 1.0);
  keys.widen("warps", 2, {{warps, filled * own}}, 0.8);
  const double spread = run["sm.instructions"] / std::max(issued * gpu.multiprocessors, 1.0);
  keys.widen(
      "multiprocessors", 2,
      {{warps, filled * own}, {issuing, spread * issuing.busy}, {paths, spread * paths.busy}}, 0.8);
  for (const char* joins : {"fused", "materialised"}) {
    keys.change({{{"joins", joins}}}, {warps, launching}, 0);
  }
  return keys.verdict();
}

}  // namespace joinsim::gpulog
