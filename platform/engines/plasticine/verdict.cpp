#include "platform/engines/plasticine/verdict.h"

#include <algorithm>

#include "platform/engines/cost/dram_demands.h"

namespace joinsim::plasticine {

Verdict verdictOn(Hardware config, const CounterReader& run) {
  Hardware paper;
  paper.chip.memory.dram = memory::specOf(config.chip.memory.kind);
  VerdictBuilder keys(Parameters::of(config), Parameters::of(paper));
  const Chip::Config& chip = config.chip;
  const auto cycles = static_cast<double>(run.elapsed().count());
  keys.beginPhase(cycles);
  const DramDemands dram(keys, run, chip.memory.dram, "the DRAM");
  const TimeModel::Demand ssd =
      keys.add("the SSD", run["ssd.bytes"] * run.megahertz() / keys["ssd.mb_per_second"]);

  // Partitioning, loading and comparing take turns on the chip. What the PCUs and the memories
  // leave of the time is spent in the network, and in waiting for the first rows of a stream.
  const double computing = run["grid.compute_cycles"];
  const double moving = dram.bus().busy / chip.memory.dram.channels + ssd.busy;
  const TimeModel::Demand pcus = keys.add("the PCUs", computing);
  const TimeModel::Demand rest =
      keys.add("the PCUs", cycles - std::max(computing, moving) - std::min(computing, moving) / 2,
               1, "moving rows across the chip");
  const double comparing = std::min(static_cast<double>(run.largest("pcu.busy_cycles")), computing);
  const double inLanes =
      std::min(run["pcu.comparisons"] / keys["lanes"] / std::max(run["pcu.busy_cycles"], 1.0), 1.0);
  const double streaming = (run["grid.rows_read"] + run["partitioner.rows_read"]) / keys["lanes"];
  keys.widen("lanes", 2, {{pcus, comparing * inLanes}, {rest, streaming}}, 0.9);
  keys.widen("units", 2, {{pcus, run["pcu.busy_cycles"] / keys["units"]}}, 0.7);
  keys.shorten("network_cycles",
               {rest, {pcus, (computing - comparing) / std::max(keys["network_cycles"], 1.0)}},
               0.8);
  keys.shorten("pipeline_cycles", {pcus}, 0.6);
  keys.restore("piece_rows", {rest}, 0.8);
  keys.restore("write_buffer.lines", {rest}, run["write_buffer.lines"] > 0 ? 0.8 : 0);
  keys.restore("on_chip_bytes", {dram.bus(), ssd, rest}, 0.4);
  keys.widen("ssd.mb_per_second", 2, {ssd});
  keys.restore("memory.bytes", {ssd});
  for (const char* key : {"buckets.inner", "buckets.outer", "buckets.second"}) {
    keys.change({{{key, 0U}}}, {pcus, rest, dram.bus()}, 0.3);
  }
  for (const char* algorithm : {"multiway", "cascade"}) {
    keys.change({{{"algorithm", algorithm}}}, {pcus, rest, dram.bus(), ssd}, 0);
  }
  const double latency = dram.latencyWithWay();
  dram.offerRemedies({{rest, rest.busy / latency}}, {{rest, rest.busy / latency}});
  dram.offerShorterWay({{rest, rest.busy / latency}});
  return keys.verdict();
}

}  // namespace joinsim::plasticine
