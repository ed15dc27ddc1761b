#include "platform/engines/dbmesh/verdict.h"

#include <algorithm>

#include "platform/engines/cost/dram_demands.h"

namespace joinsim::dbmesh {

Verdict verdictOn(Hardware config, const CounterReader& run) {
  Hardware paper;
  paper.mesh.memory.dram = memory::specOf(config.mesh.memory.kind);
  VerdictBuilder keys(Parameters::of(config), Parameters::of(paper));
  const Mesh::Config& mesh = config.mesh;
  const auto cycles = static_cast<double>(run.elapsed().count());
  const double pipelines = mesh.pipelines();
  const double blocks = run["pipeline.blocks"];
  const double working = std::clamp(blocks, 1.0, pipelines);
  const double feeding = run["pipeline.feed_cycles"] / working;
  const double stopped = run["pipeline.stopped_cycles"] / working;

  // Each block of build records sees all probe records pass.
  const TimeModel::Demand chains = keys.addAlone("the processing chains", feeding);
  const TimeModel::Demand waiting =
      keys.addAlone("loading blocks, and waiting for memory", cycles - feeding - stopped);
  keys.beginPhase(stopped);
  const DramDemands dram(keys, run, mesh.memory.dram, "the DRAM");
  const double latency = dram.latencyWithWay();
  const double inFlight =
      run["port.lines"] / keys["write_buffer.lines"] / (working * mesh.pipeline.ports);
  const TimeModel::Demand buffers = keys.add("the write buffers", inFlight * latency);
  const TimeModel::Demand network = keys.add("the transfer networks", stopped);

  const double isLong = blocks > working ? 1 : 0;
  keys.widen("length", 2, {{chains, isLong * feeding}}, 0.9);
  keys.change({{{"length", mesh.pipeline.length / 2}}}, {waiting}, 0);
  const double rows = mesh.pipeline.rows();
  const double isWide = std::clamp(blocks / pipelines - 1, 0.0, 1.0) / 2;
  keys.change({{{"width", static_cast<std::uint64_t>(2 * pipelines * rows)}}},
              {{chains, isWide * feeding},
               {network, isWide * stopped},
               {buffers, isWide * buffers.busy},
               {waiting, isWide * run["pipeline.load_cycles"] / working / 2}},
              0.9);
  keys.shorten("record_packets", {chains}, 0.8);
  keys.restore("packet_words", {chains, network}, 0.5);
  const std::uint64_t ports = keys.widened("ports", 2);
  const double more = 1 - keys["ports"] / static_cast<double>(ports);
  keys.change({{{"ports", ports},
                {"width", mesh.pipelines() * (mesh.pipeline.firstTransferRow() + ports)}}},
              {{network, more * stopped}, {buffers, more * buffers.busy}}, 0.6);
  keys.change({{{"protocol", "dynamic"}}}, {network}, 0.3);
  keys.change({{{"stall_percent", 0U}}},
              {{network, std::min(stopped, cycles * keys["stall_percent"] / 100)}}, 0.9);
  const double ofBuffers = std::min(buffers.busy, stopped);
  keys.widen("write_buffer.lines", 4, {buffers, {network, ofBuffers}}, 0.8);
  const VerdictBuilder::Reliefs waits{{waiting, waiting.busy / latency},
                                      {buffers, inFlight},
                                      {network, std::min(inFlight, stopped / latency)}};
  dram.offerRemedies(waits, {{waiting, run["dram.read_bursts"] + run["dram.write_bursts"]},
                             {network, run["dram.write_bursts"] / mesh.memory.dram.channels}});
  dram.offerShorterWay(waits);
  return keys.verdict();
}

}  // namespace joinsim::dbmesh
