#include "platform/engines/leapfrog/verdict/remedies.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "platform/engines/cost/dram_demands.h"
#include "platform/engines/leapfrog/verdict/block_names.h"
#include "platform/engines/leapfrog/verdict/join_demands.h"
#include "platform/engines/leapfrog/verdict/update_demands.h"

namespace joinsim::leapfrog {
namespace {

/// Says what each parameter would do to the joins and to the updates.
class Remedies {
 public:
  Remedies(const Accelerator::Config& config, const CounterReader& run, double joinCycles,
           VerdictBuilder& builder)
      : config_(config),
        run_(run),
        keys_(builder),
        events_(config, run, builder),
        joins_(config, run, events_, joinCycles, builder) {}

  void offerAll() {
    const Demand sorting =
        keys_.add(block::kSorter, run_["sorter.busy_cycles"] - run_.cyclesOfStep("sort"));
    offerForPes();
    offerForHostCalls();
    offerForReads();
    offerInterpolation();
    offerForHandlers();
    offerForTasks();
    offerForCaches();
    offerForStreams();
    offerForWidth();
    offerForResults();
    offerForMemory(sorting);
  }

 private:
  using Demand = TimeModel::Demand;
  using Reliefs = VerdictBuilder::Reliefs;

  void offerForPes() {
    const auto step = [&](const char* key, double count) {
      keys_.shorten(key, {{joins_.control, count}});
    };
    step("pe.configure_cycles", events_.tasks);
    step("pe.push_cycles", run_["pe.pushes"]);
    step("pe.pop_cycles", run_["pe.pushes"]);
    step("join.search_cycles", events_.searches);
    step("join.response_cycles", events_.matches + events_.tasks);
    step("join.advance_cycles", events_.matches);
    step("iterator.request_cycles", events_.searches);
    step("iterator.response_cycles", events_.searches);
    step("iterator.probe_cycles", events_.awaitedReads / 2);
    step("iterator.load_cycles", events_.awaitedReads);
    step("iterator.compare_cycles",
         keys_.is("iterator.line_compare", "on") ? events_.awaitedReads : 0);
    step("pe.emit_cycles", streams() ? events_.results : 0);
    offerForQueue("children", joins_.childQueues, events_.children,
                  {{joins_.control, events_.children}});
    step("result_cache.latency",
         run_["result_cache.hits"] + run_["result_cache.misses"] + run_["result_cache.reads"]);
    step("alu.simple_cycles", run_["alu.operations"]);
    // The counters do not tell these from the other operations.
    for (const char* key :
         {"alu.multiply_cycles", "alu.divide_cycles", "alu.float.add_cycles",
          "alu.float.multiply_cycles", "alu.float.divide_cycles", "alu.float.power_cycles"}) {
      keys_.shorten(key, {{joins_.control, run_["alu.operations"]}}, 0.5);
    }
  }

  void offerForHostCalls() {
    const double each = run_["host_calls.calls"] * run_.megahertz() / 1000;
    keys_.widen("host_calls.in_flight", 2, {{joins_.callSlots, joins_.callSlots.busy}});
    keys_.halve("host_calls.round_trip_ns", {{joins_.calling, each}, {joins_.callSlots, each}});
    keys_.halve("host_calls.service_ns",
                {{joins_.calling, each}, {joins_.callSlots, each}, {joins_.host, each}});
  }

  void offerForReads() {
    const double awaited = events_.awaitedReads;
    const bool hasBanks = keys_["shared_mem.banks"] > 1;
    const double crossbar = awaited * keys_["shared_mem.crossbar_cycles"];
    keys_.shorten("page_cache.lookup_cycles", {{joins_.reading, awaited}});
    keys_.shorten("shared_mem.read_cycles", {{joins_.reading, awaited}});
    keys_.shorten("shared_mem.crossbar_cycles", {{joins_.reading, hasBanks ? awaited : 0}});
    keys_.widen("shared_mem.banks", 2,
                {joins_.readPort, {joins_.reading, hasBanks ? 0 : -crossbar}}, 0.7);
    // Of the probes of a seek, the last three or so fall into one line.
    const double fewer = 0.55;
    const double perRead = keys_["iterator.probe_cycles"] + keys_["iterator.load_cycles"];
    const double compares =
        keys_.is("iterator.line_compare", "on")
            ? 0
            : keys_["iterator.compare_cycles"] * (awaited * (1 - fewer) + events_.searches / 4);
    keys_.change({{{"iterator.line_compare", "on"}, {"iterator.lookahead_nodes", kLineNodes}}},
                 {{joins_.readPort, fewer * events_.reads},
                  {joins_.reading, fewer * joins_.reading.busy},
                  {joins_.control, fewer * awaited * perRead - compares}});
  }

  // Short seeks take a few reads each. Any more are those of long seeks, which a guess replaces.
  void offerInterpolation() {
    const double perShortSeek = keys_.is("iterator.line_compare", "on") ? 1.5 : 5;
    const double beyondLookahead =
        run_["iterator.seeks"] + run_["iterator.nexts"] - run_["iterator.lookahead_hits"];
    const double fewer =
        std::max(1 - perShortSeek * beyondLookahead / std::max(events_.reads, 1.0), 0.0);
    const double evicting = events_.evictions / std::max(events_.fills, 1.0);
    keys_.change({{{"iterator.interpolation", "on"}}},
                 fewerFills(fewer * evicting) + Reliefs{part(joins_.readPort, fewer),
                                                        part(joins_.reading, fewer),
                                                        part(joins_.control, fewer / 2)},
                 0.7);
  }

  void offerForHandlers() {
    const auto step = [&](const char* key, Demand block, double count) {
      keys_.shorten(key, {{block, count}, {joins_.control, count}});
    };
    step("handler.result_cycles", joins_.handler, events_.bursts);
    step("handler.child_cycles", joins_.handler, events_.children + events_.spills);
    step("handler.end_cycles", joins_.handler, events_.tasks);
    step("scheduler.dispatch_cycles", joins_.scheduler, events_.tasks);
    if (keys_["handlers"] < keys_["pes"]) {
      const std::uint64_t handlers = std::min(keys_.widened("handlers", 2), keys_.valueOf("pes"));
      keys_.change({{{"handlers", handlers}}},
                   {part(joins_.handler, 1 - keys_["handlers"] / static_cast<double>(handlers))},
                   0.9);
    }
    const double perBurst = keys_["handler.result_cycles"];
    const double fullBuffers = events_.results / keys_["pe.result_buffer"];
    if (streams()) {
      keys_.widen(
          "pe.result_buffer", 2,
          {{joins_.handler, fullBuffers * perBurst}, {joins_.control, fullBuffers * perBurst}},
          0.5);
      return;
    }
    const double bursts = std::min(events_.results, events_.tasks + fullBuffers);
    const double saved =
        (events_.results - bursts) * perBurst - events_.results / keys_["arbiter.result_width"];
    keys_.change({{{"pe.last_variable", "stream"}}},
                 {{joins_.handler, saved},
                  {joins_.control, saved - events_.results * keys_["pe.emit_cycles"]},
                  part(joins_.resultQueues, 1 - bursts / std::max(events_.results, 1.0))});
  }

  void offerForTasks() {
    const double routed = events_.rootTasks + events_.spills;
    keys_.shorten("evaluator.submit_cycles", {{joins_.submitter, events_.rootTasks}});
    keys_.shorten("arbiter.score_cycles", {{joins_.router, isPerUnit() ? 0 : 4 * routed}});
    keys_.shorten("arbiter.forward_cycles", {{joins_.router, routed}});
    offerForQueue("submitted", joins_.taskQueues, events_.rootTasks);
    offerForQueue("arbiter_tasks", joins_.taskQueues, routed);
    offerForQueue("unit_tasks", joins_.taskQueues, routed / config_.units);
    const double prefetching = events_.prefetches * cyclesPerPage();
    keys_.change({{{"arbiter.prefetch", "off"}}}, {{joins_.router, prefetching}}, 0.5);
    keys_.change(
        {{{"spill_below_percent", 0U}}},
        {part(joins_.router, events_.spills / std::max(routed, 1.0)), {joins_.stream, prefetching}},
        events_.spills > 0 ? 0.3 : 0);
    // More tasks fill idle PEs, and each costs its way to a PE and its first seeks.
    constexpr double kCyclesOfTask = 100;
    const std::uint64_t splits =
        std::max<std::uint64_t>(keys_.valueOf("evaluator.splits"), 4 * pes());
    const double more =
        std::min(events_.rootTasks * (static_cast<double>(splits) / keys_["evaluator.splits"] - 1),
                 events_.tasks);
    const Reliefs costs{{joins_.control, -more * kCyclesOfTask},
                        part(joins_.router, -more / std::max(routed, 1.0))};
    keys_.change({{{"evaluator.splits", splits}}}, ownTime(1 - joins_.occupancy) + costs, 0.5);
    for (const char* routing : {"least_load", "likely_pages", "round_robin"}) {
      if (config_.units > 1) {
        keys_.change({{{"arbiter.routing", routing}}}, ownTime(1 - joins_.occupancy), 0);
      }
    }
  }

  void offerForCaches() {
    const std::uint64_t sets = keys_.valueOf("page_cache.sets");
    const double capacityMisses = events_.evictions / std::max(events_.fills, 1.0);
    const double tooSmall =
        run_["allocator.peak_nodes"] / static_cast<double>(config_.unit.pageCache.nodes());
    // A cache that holds all tries evicts nothing. A smaller growth is taken to save a part of the
    // evictions.
    const std::uint64_t growth = std::bit_ceil(static_cast<std::uint64_t>(tooSmall) + 1);
    const bool mayHoldAll = growth <= 16 || growth * config_.unit.pageCache.nodes() <= 1 << 16;
    keys_.change({{{"page_cache.sets",
                    std::min<std::uint64_t>(
                        sets * (mayHoldAll ? std::max<std::uint64_t>(growth, 2) : 4), 4096)}}},
                 fewerFills(capacityMisses), mayHoldAll ? 0.9 : 0.25);
    keys_.restore("page_cache.ways", fewerFills(capacityMisses), 0.3);
    for (const char* policy : {"lru", "fifo", "random"}) {
      keys_.change({{{"page_cache.replacement", policy}}}, fewerFills(capacityMisses), 0);
    }
    // A small page wastes less of the stream, as far as the large ones are hardly read.
    constexpr std::uint64_t kSmallPage = 64;
    const std::uint64_t shrink = keys_.valueOf("page_cache.page_nodes") / kSmallPage;
    const double readsPerPage = events_.reads / std::max(events_.fills, 1.0);
    if (shrink > 1) {
      const double unused = 1 - std::clamp(readsPerPage / keys_["page_cache.page_nodes"],
                                           1 / static_cast<double>(shrink), 1.0);
      keys_.change({{{"page_cache.page_nodes", kSmallPage},
                     {"page_cache.sets", std::min<std::uint64_t>(sets * shrink, 4096)}}},
                   fewerFills(unused), 0.7);
    }
    if (isBram()) {
      keys_.change({{{"page_cache.resume_on", "line"}}},
                   {{joins_.missing, events_.fills * events_.pageLines / 2}}, 0.5);
    }
  }

  void offerForStreams() {
    const double lines = events_.fills * events_.pageLines;
    const auto filling = [&](double count) {
      return streaming(count) + Reliefs{{joins_.fillPort, count}};
    };
    keys_.shorten("page_cache.report_cycles",
                  {{joins_.missReport, events_.fills}, {joins_.missing, events_.misses}});
    keys_.shorten("page_cache.place_cycles", filling(events_.fills));
    keys_.shorten("shared_mem.line_write_cycles", filling(lines));
    keys_.shorten("arbiter.stream_setup_cycles", streaming(events_.fills));
    offerForQueue("misses", joins_.missQueues, events_.fills, {{joins_.missing, events_.misses}});
    offerForQueue("evictions", joins_.missQueues, events_.evictions);
    // With several streams, pages queue for their unit's port instead.
    const double atPort = events_.fills * (keys_["page_cache.place_cycles"] + 1) +
                          lines * keys_["shared_mem.line_write_cycles"];
    keys_.widen("arbiter.streams", std::max(config_.units / config_.streams(), isBram() ? 2U : 4U),
                {joins_.stream, {joins_.fillPort, std::min(joins_.fillPort.busy - atPort, 0.0)}},
                0.9);
  }

  // More PEs help only if there are tasks for them, and they may crowd the page cache.
  void offerForWidth() {
    const double tasksAtOnce =
        events_.tasks / std::max(events_.rootTasks / keys_["evaluator.splits"], 1.0);
    const double waiting = run_["pe.contention_cycles"] / std::max(run_["pe.busy_cycles"], 1.0);
    const double mayFill = std::pow(joins_.occupancy, 4) * std::pow(1 - waiting, 2);
    const auto spread = [&](double growth) {
      const double used = std::clamp(tasksAtOnce / 4 / static_cast<double>(pes()), 1.0, growth);
      return mayFill * (1 - 1 / used);
    };
    const std::uint64_t more = keys_.widened("pes", 2);
    Reliefs wider = ownTime(spread(static_cast<double>(more) / keys_["pes"]));
    const double pages = keys_["page_cache.sets"] * keys_["page_cache.ways"];
    const double crowding = std::min(static_cast<double>(more) / pages, 2.0);
    wider.emplace_back(joins_.stream, -crowding * events_.evictions * cyclesPerPage());
    keys_.change({{{"pes", more}}}, wider, 0.9);

    Reliefs doubled = ownTime(spread(2));
    for (const Demand block :
         {joins_.handler, joins_.scheduler, joins_.readPort, joins_.missReport, joins_.fillPort}) {
      doubled.push_back(part(block, spread(2)));
    }
    // Each unit has to fetch the pages that stay in its cache.
    const double again = 1 - events_.evictions / std::max(events_.fills, 1.0);
    doubled = doubled + Reliefs{part(joins_.stream, -again), part(joins_.missing, -again)};
    // Only tasks from the evaluator reach another unit for sure.
    const bool hasTasksForAll = keys_.valueOf("evaluator.splits") >= 4 * pes();
    keys_.change({{{"units", 2 * config_.units}}}, doubled, hasTasksForAll ? 0.8 : 0);
  }

  void offerForResults() {
    keys_.shorten("arbiter.collect_cycles",
                  {part(joins_.collector, 1 / keys_["arbiter.collect_cycles"])});
    if (streams()) {
      const double beats = events_.results / keys_["arbiter.result_width"];
      const double beyondFirst = std::max(beats - events_.bursts / 2, 0.0);
      keys_.widen("arbiter.result_width", 2,
                  {{joins_.collector, beyondFirst * keys_["arbiter.collect_cycles"]},
                   {joins_.handler, beyondFirst}});
    }
    offerForQueue("unit_results", joins_.resultQueues, events_.bursts / config_.units);
    offerForQueue("output", joins_.resultQueues, events_.bursts);
  }

  void offerForMemory(Demand sorting) {
    const double delivered = run_["ring.bytes"];
    const double buffers = delivered / keys_["ring.buffer_bytes"];
    const double lines = events_.fills * events_.pageLines;
    const GlobalMemory::Config& memory = config_.memory;
    std::optional<DramDemands> dram;
    if (memory.dramKind()) {
      dram.emplace(keys_, run_, config_.usableDram(run_.megahertz()),
                   isBram() ? block::kResultDram : block::kDram, isBram() ? "result_dram" : "dram");
    }
    const double way = memory.takesDramBus() ? run_.megahertz() * 1e-6 : 0;
    const double latency = dram ? dram->latency() + way * keys_["memory.bus.latency_ps"] : 1;
    const Demand ring = keys_.add("the result ring", buffers * latency);
    keys_.restore("ring.buffer_bytes", {ring});
    if (memory.hasResultDram()) keys_.add("the bus", delivered / kLineBytes, 1, block::kResultDram);
    // Of the update pipeline's traffic, only the sorter's goes on beside the joins.
    const double moved = config_.privateLinks() > 0
                             ? delivered
                             : run_["gate.bytes_read"] + run_["gate.bytes_written"];
    const Demand port =
        isBram() ? keys_.add(block::kBram, run_["page_mem.port_b_cycles"] -
                                               UpdateDemands::portCycles(run_, keys_))
                 : keys_.add(dram ? "the bus" : block::kExternalBus, 8 * moved / memory.bus.bits,
                             memory.linesAtOnce(), dram ? block::kDram : "");

    const UpdateDemands updates(run_, sorting, keys_);
    if (isBram()) {
      keys_.shorten("memory.read_cycles", streaming(events_.fills) + updates.perBurst());
      keys_.shorten("memory.line_cycles", streaming(lines) + updates.perLine("lines_read"));
      keys_.shorten("memory.write_cycles",
                    Reliefs{{port, delivered / kLineBytes}} + updates.perLine("lines_written"));
      if (dram) dram->offerRemedies({{ring, buffers}});
    } else {
      const double transfers = lines * kLineBytes / keys_["memory.bus.transfer_bytes"];
      keys_.restore("memory.bus.outstanding",
                    streaming(transfers * latency / keys_["memory.bus.outstanding"]));
      keys_.restore("memory.bus.transfer_bytes", streaming(transfers) + Reliefs{port});
      keys_.shorten("memory.cache.latency", streaming(memory.cache.bytes > 0 ? events_.fills : 0));
      if (dram) {
        dram->offerRemedies(streaming(events_.fills) + updates.perBurst(), streaming(lines));
      }
      keys_.shorten("memory.bus.latency_ps", streaming(way * events_.fills));
      if (memory.takesDramBus()) offerForBus(port, updates);
    }
    updates.offerRemedies(isBram() ? keys_["memory.read_cycles"] : latency);
  }

  void offerForBus(Demand bus, const UpdateDemands& updates) {
    const double paged = std::min(events_.fills * events_.pageLines, bus.busy);
    keys_.widen("memory.bus.lines", 4, Reliefs{bus} + updates.ofBus(), 0.8);
    if (config_.units == 1 || isPerUnit()) return;
    keys_.change({{{"arbiter.streamer", "per_unit"}}},
                 {part(joins_.stream, 1 - 1.0 / config_.units), {bus, paged}}, 0.8);
  }

  void offerForQueue(const std::string& name, Demand queue, double entries,
                     const Reliefs& waits = {}) {
    const std::string key = "queues." + name;
    const double slots = entries / keys_[key + ".depth"];
    keys_.shorten(key + ".latency", Reliefs{{queue, slots}} + waits);
    keys_.widen(key + ".depth", 4, {{queue, slots * keys_[key + ".latency"]}}, 0.9);
  }

  static TimeModel::Relief part(Demand demand, double share) {
    return {demand, share * demand.busy};
  }
  Reliefs ownTime(double share) const {
    return {part(joins_.control, share), part(joins_.reading, share), part(joins_.missing, share)};
  }
  Reliefs fewerFills(double share) const {
    return {part(joins_.stream, share),
            part(joins_.missing, share),
            part(joins_.fillPort, share),
            part(joins_.missReport, share),
            {joins_.router, share * events_.prefetches * cyclesPerPage()}};
  }
  Reliefs streaming(double cycles) const {
    return {{joins_.stream, cycles},
            {joins_.missing, cycles * events_.misses / std::max(events_.fills, 1.0)}};
  }
  double cyclesPerPage() const { return joins_.stream.busy / std::max(events_.fills, 1.0); }
  std::uint64_t pes() const { return config_.units * keys_.valueOf("pes"); }
  bool streams() const { return keys_.is("pe.last_variable", "stream"); }
  bool isPerUnit() const { return config_.arbiter.streamer.isPerUnit(); }
  bool isBram() const { return config_.memory.kind == GlobalMemory::Kind::bram; }

  const Accelerator::Config& config_;
  const CounterReader& run_;
  VerdictBuilder& keys_;
  const JoinEvents events_;
  const JoinDemands joins_;
};

}  // namespace

Verdict verdictOn(Accelerator::Config config, Accelerator::Config buildable,
                  const CounterReader& run) {
  if (run.elapsed() == 0_cy) return {};
  if (const auto kind = config.memory.dramKind()) buildable.memory.dram = memory::specOf(*kind);
  buildable.memory.link.latency = memory::kFpgaHbmRoundTrip;
  VerdictBuilder builder(Parameters::of(config), Parameters::of(buildable));
  // A block that is absent, or that a user's has replaced, has no counters.
  const CounterReader counters = run.lenient();
  // A run that was stopped has not ended its last step.
  const double ended = run.cyclesOfStep("join");
  const double joinCycles = (ended > 0 ? ended : static_cast<double>(run.elapsed().count())) -
                            counters["splitter.busy_cycles"];
  builder.beginPhase(joinCycles);
  Remedies(config, counters, joinCycles, builder).offerAll();
  return builder.verdict();
}

}  // namespace joinsim::leapfrog
