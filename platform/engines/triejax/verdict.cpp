#include "platform/engines/triejax/verdict.h"

#include <algorithm>

#include "platform/engines/cost/dram_demands.h"

namespace joinsim::triejax {
namespace {

using Reliefs = VerdictBuilder::Reliefs;

/// Offers changes to the caches, the write buffer and the DRAM. `reading` is the time that threads
/// wait for reads, each of which goes down the caches until one hits.
void offerForMemory(const Core::Config& config, const CounterReader& run, TimeModel::Demand reading,
                    TimeModel::Demand writing, VerdictBuilder& keys) {
  const DramDemands dram(keys, run, config.memory.dram, "the DRAM");
  const double fromDram = dram.latencyWithWay();
  const double lines = run["write_buffer.lines"];
  const double inFlight = lines / keys["write_buffer.lines"];
  const TimeModel::Demand buffer = keys.add("the write buffer", inFlight * fromDram);
  keys.widen("write_buffer.lines", 4, {buffer, writing}, 0.8);
  keys.change({{{"write_buffer.bypass", "on"}}}, {writing, {dram.bus(), dram.bus().busy / 2}}, 0.8);
  const Reliefs waits{{reading, run["llc.misses"]}, {buffer, inFlight}};
  dram.offerRemedies(waits);
  dram.offerShorterWay(waits);

  double beyond = run["llc.misses"] * fromDram;
  for (const auto& [cache, name] :
       {std::pair<std::string, const char*>("llc", "the last-level cache"),
        {"l2", "the L2 cache"},
        {"l1", "the L1 cache"}}) {
    const double accesses = run[cache + ".accesses"];
    keys.widen(cache + ".banks", 2, {keys.add(name, accesses, keys[cache + ".banks"])});
    keys.halve(cache + ".latency", {{reading, accesses}});
    // Lines that are read for the first time miss in a cache of any size.
    const double again =
        cache == "llc" ? 0 : 1 - run["llc.misses"] / std::max(run[cache + ".misses"], 1.0);
    keys.widen(cache + ".bytes", 4, {{reading, cache == "llc" ? beyond : again * beyond}},
               cache == "llc" ? 0 : 0.4);
    keys.restore(cache + ".bytes", {{reading, beyond}}, 0.6);
    beyond += accesses * keys[cache + ".latency"];
  }
}

}  // namespace

Verdict verdictOn(Core::Config config, const CounterReader& counters) {
  const CounterReader run = counters.lenient();
  Core::Config paper;
  paper.memory.dram = memory::specOf(config.memory.kind);
  VerdictBuilder keys(Parameters::of(config), Parameters::of(paper));
  const auto cycles = static_cast<double>(run.elapsed().count());
  keys.beginPhase(cycles);
  // Whether a result cache saves steps depends on the query, so only advice tries it.
  keys.widen(
      "result_cache.bytes", 4,
      {keys.add("Cupid", run["cupid.steps"]), keys.add("MatchMaker", run["match_maker.steps"])}, 0);
  keys.widen("lubs", 2, {keys.add("LUB", run["lub.steps"], config.lubs)});
  keys.widen("midwives", 2, {keys.add("Midwife", run["midwife.steps"], config.midwives)});
  const auto cacheAccesses = static_cast<double>(run.resultCacheAccesses(config.resultCache));
  keys.widen("result_cache.banks", 2,
             {keys.add("the result cache", cacheAccesses, config.resultCache.banks)}, 0.8);

  const double occupancy = std::max(1 - run.shareOfCause("idle"), 1e-6);
  const auto addOwn = [&](const char* share, const char* cause) {
    return keys.add("the threads", run.shareOfCause(share) * cycles * config.threads,
                    config.threads * occupancy,
                    occupancy < 0.5 ? "too few threads with work" : cause);
  };
  const TimeModel::Demand control = addOwn("control", "the threads' steps");
  const TimeModel::Demand reading = addOwn("memory_read", "waiting for reads");
  const TimeModel::Demand caching = addOwn("result_cache", "waiting for the result cache");
  // This time is mostly a wait for the write buffer or the DRAM, which have their own demands.
  const TimeModel::Demand writing =
      keys.add("waiting to write results", run["cupid.write_wait_cycles"], 2 * config.threads);
  keys.halve("step_cycles", {control}, 0.8);
  keys.halve("result_cache.latency", {caching});
  keys.widen("threads", 2, {control, reading, caching}, 0.8 * occupancy * occupancy);
  Reliefs filled{control, reading, caching};
  for (TimeModel::Relief& relief : filled) relief.cycles *= 1 - occupancy;
  keys.change({{{"multithreading", "combined"}}}, filled, 0.9);
  offerForMemory(config, run, reading, writing, keys);
  return keys.verdict();
}

}  // namespace joinsim::triejax
