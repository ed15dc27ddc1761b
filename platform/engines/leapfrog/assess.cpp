#include "platform/engines/leapfrog/assess.h"

#include <algorithm>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "platform/engines/leapfrog/area/area_estimate.h"
#include "platform/engines/leapfrog/caveats.h"
#include "platform/engines/leapfrog/verdict/block_names.h"
#include "platform/engines/leapfrog/verdict/remedies.h"
#include "platform/support/wording.h"

namespace joinsim::leapfrog {
namespace {

// A key, an address and a tag each take 4 bytes.
constexpr std::uint64_t kField = 4;
// An iterator's position, the end of its slice, and its node.
constexpr std::uint64_t kSnapshot = 2 * kField + kNodeBytes;

class Assessor : CounterReader {
 public:
  Assessor(const HardwareConfig& hardware, const CounterReader& counters)
      : CounterReader(counters),
        config_(hardware.accelerator),
        hasUserBlocks_(!hardware.blocks.replacedKeys().empty() || hardware.isRtl()) {}

  std::vector<BlockLoad> loads() const {
    const bool callsHost = has("caller.waiting_cycles");
    const std::uint64_t waiting = sum("pe.contention_cycles") + sum("pe.page_miss_cycles") +
                                  (callsHost ? sum("caller.waiting_cycles") : 0);
    const std::uint64_t working = peTime() - std::min(waiting, peTime());
    const std::uint64_t afterJoins =
        sum("deduplicator.busy_cycles") + sum("builder.busy_cycles") + sum("merger.busy_cycles");
    const double sorter = share(sum("sorter.busy_cycles"));
    const double collector = share(sum("collector.busy_cycles"));
    const BlockLoad memory = globalMemoryLoad();
    const std::optional<BlockLoad> resultDram = resultDramLoad();
    // A queue is to blame only for the waits that the blocks behind it do not explain.
    const double queues =
        share(largest("handler.blocked_cycles")) -
        std::max({sorter, collector, memory.share, resultDram ? resultDram->share : 0});
    std::vector<BlockLoad> loads{
        {block::kSorter, 0, sorter},
        {block::kUpdatePipeline, 0, share(afterJoins)},
        {block::kResultPath, 1, collector},
        {block::kQueues, 1, std::max(queues, 0.0)},
        {block::kScheduler, 2, share(largest("scheduler.busy_cycles"))},
        {block::kHandler, 2, share(largest("handler.busy_cycles"))},
        {block::kPes, 3, share(working, units_ * core_.pes)},
        {block::kReadPort, 4, share(largest("shared_mem.reads"), config_.unit.sharedMem.banks)},
        {block::kPageStream, 5, share(sum("stream.busy_cycles"), config_.streams())},
        memory,
    };
    if (resultDram) loads.push_back(*resultDram);
    if (callsHost) {
      loads.push_back(
          {block::kCallSlots, 3, share(sum("host_calls.busy_cycles"), config_.hostCalls.inFlight)});
    }
    // A block that a user's has replaced was not idle. Its load is unknown.
    if (hasUserBlocks_) std::erase_if(loads, [](const BlockLoad& load) { return load.share == 0; });
    return loads;
  }

  // Whatever goes into a queue or a buffer also comes out, hence the twos before counts of words.
  std::vector<CostPart> cost() const {
    std::vector<CostPart> parts{pes(), pageCaches(), queues(), evaluator(), ring()};
    if (isBram()) parts.push_back(bram());
    if (config_.memory.dramKind()) {
      parts.push_back(dramCost(config_.memory.dram, isBram() ? "result_dram" : "dram"));
    }
    if (config_.memory.cache.bytes > 0) parts.push_back(cacheCost("cache", config_.memory.cache));
    if (core_.resultCache.bytes > 0 && !isReplaced("result_cache.hits")) {
      parts.push_back(resultCacheCost(core_.resultCache, config_.units));
    }
    return parts;
  }

  std::uint64_t globalBytes() const {
    return sum("gate.bytes_read") + sum("gate.bytes_written") + sum("window.bytes_read") +
           sum("window.bytes_written");
  }

  /// What a PageMem has to hold.
  std::uint64_t memoryNodes() const { return isBram() ? bram().onChipBytes / kNodeBytes : 0; }

  /// The PEs and the evaluator each idle while the other works. All other parts count as always
  /// busy.
  double busyShareOf(const std::string& part) const {
    if (part == "pes" || part == "condition_filters") return share(peTime(), units_ * core_.pes);
    if (part != "evaluator") return 1;
    return share(sum("sorter.busy_cycles") + sum("deduplicator.busy_cycles") +
                 sum("builder.busy_cycles") + sum("merger.busy_cycles"));
  }

 private:
  std::uint64_t peTime() const {
    return sum(has("pe.busy_cycles") || !hasUserBlocks_ ? "pe.busy_cycles" : "hosted_busy_cycles");
  }

  // A registered block has none of the counters of the block that it replaces.
  bool isReplaced(std::string_view name) const { return hasUserBlocks_ && !has(name); }
  std::uint64_t sum(std::string_view name) const {
    return isReplaced(name) ? 0 : CounterReader::sum(name);
  }
  std::uint64_t largest(std::string_view name) const {
    return isReplaced(name) ? 0 : CounterReader::largest(name);
  }
  /// Nodes that reads brought from SharedMem.
  std::uint64_t nodesRead() const {
    if (hasUserBlocks_ && has("probe.nodes")) return sum("probe.nodes");
    return sum("shared_mem.reads") * core_.pe.join.iterator.lookaheadNodes;
  }

  std::uint64_t deliveredBytes() const { return sum("ring.bytes") + sum("window.bytes_written"); }
  bool isBram() const { return config_.memory.kind == GlobalMemory::Kind::bram; }
  bool streams() const { return core_.handler.lastVariable == MatchHandler::LastVariable::stream; }
  std::uint64_t resultWords() const { return (widths_.variables + 1) / 2; }
  std::uint64_t resultBufferBytes() const {
    return kField * (streams() ? core_.handler.resultBuffer : 1);
  }
  // A task holds its bindings, its slices, its rule and level, and the two ends of its range.
  std::uint64_t taskBytes() const { return kField * (widths_.variables + widths_.clauses + 3); }

  BlockLoad globalMemoryLoad() const {
    if (isBram()) return {block::kBram, 6, share(sum("page_mem.port_b_cycles"))};
    if (!config_.memory.isDram()) {
      return {block::kExternalBus, 6, share(8 * globalBytes() / config_.memory.bus.bits)};
    }
    BlockLoad load = dramLoad(config_.usableDram(megahertz()), 6);
    load.share = std::max(load.share, share(linesOnCommonBus(), config_.memory.linesAtOnce()));
    return load;
  }

  std::uint64_t linesOnCommonBus() const {
    const std::uint64_t lines = globalBytes() / kLineBytes;
    if (config_.privateLinks() == 0) return lines;
    const std::uint64_t pages =
        sum(has("rtl.pages_streamed") ? "rtl.pages_streamed" : "streamer.miss_streams");
    return lines - std::min(pages * config_.pageSize().lines(), lines);
  }

  std::optional<BlockLoad> resultDramLoad() const {
    if (!config_.memory.hasResultDram()) return std::nullopt;
    const double dram = dramLoad(config_.memory.dram, 0, "result_dram").share;
    return {{block::kResultDram, 6, std::max(dram, share(deliveredBytes() / kLineBytes))}};
  }

  CostPart pes() const {
    const TrieRepr::Config& iterator = core_.pe.join.iterator;
    const std::uint64_t seekBytes = 4 * kField;  // its target, its two bounds and its step
    const std::uint64_t iteratorBytes =
        kSnapshot + seekBytes + kNodeBytes * (iterator.lookaheadNodes - 1);
    const std::uint64_t iterators = widths_.iterators + (widths_.conditions > 0 ? 1 : 0);
    const std::uint64_t frameBytes =
        taskBytes() + (widths_.iterators + widths_.conditions) * kSnapshot;
    const std::uint64_t pushedBytes = taskBytes() + widths_.iterators * kSnapshot;
    // A join in RTL counts neither its searches nor its reads.
    const bool hasModelJoin = core_.rtlPes < core_.pes;
    const bool hasFilter = widths_.conditions > 0;
    const std::uint64_t searches = hasModelJoin ? sum("join.searches") : 0;
    const std::uint64_t reads = hasModelJoin || hasFilter ? sum("iterator.reads") : 0;
    return {.name = "pes",
            .onChipBytes =
                units_ * core_.pes *
                (iterators * iteratorBytes + widths_.variables * frameBytes + resultBufferBytes()),
            .operations = searches * widths_.iterators + (hasFilter ? sum("alu.operations") : 0) +
                          reads * (iterator.lineCompare ? iterator.lookaheadNodes : 1),
            .buffers = {2 * sum("pe.pushes") * pushedBytes / kNodeBytes,
                        widths_.variables * frameBytes}};
  }

  CostPart pageCaches() const {
    const PageCache::Config& cache = config_.unit.pageCache;
    const std::uint64_t tagBytes = 2 * kField * cache.sets * cache.ways;  // with their ages
    const std::uint64_t crossbarBytes = (config_.unit.sharedMem.banks - 1) * kLineBytes;
    return {.name = "page_caches",
            .onChipBytes = units_ * (cache.nodes() * kNodeBytes + tagBytes + crossbarBytes),
            .operations = (sum("page_cache.hits") + sum("page_cache.misses")) * cache.ways,
            .caches = {nodesRead() + sum("shared_mem.line_writes") * kLineNodes,
                       cache.nodes() * kNodeBytes / config_.unit.sharedMem.banks}};
  }

  CostPart queues() const {
    const JoinAccelerator::Queues& queues = config_.queues;
    const Arbiter::Config& arbiter = config_.arbiter;
    const std::uint64_t burstBytes = kField * widths_.variables + resultBufferBytes();
    const std::uint64_t unitTasks = queues.unitTasks.depth + queues.spills.depth +
                                    core_.children.depth + std::min(core_.handlers, core_.pes);
    const std::uint64_t unitBytes =
        taskBytes() * unitTasks + burstBytes * queues.unitResults.depth +
        kField * (queues.misses.depth + queues.evictions.depth + arbiter.collector.width);
    const std::uint64_t arbiterBytes =
        taskBytes() * (queues.submitted.depth + arbiter.router.queue.depth) +
        burstBytes * queues.output.depth +
        (arbiter.streamer.isPerUnit()
             ? 0
             : 2 * kField * arbiter.likelyPages.sets * arbiter.likelyPages.ways) +
        (config_.streams() - 1) * config_.unit.pageCache.pageNodes * kNodeBytes;
    const std::uint64_t largestQueue = std::max(
        taskBytes() * std::max({queues.submitted.depth, queues.unitTasks.depth, queues.spills.depth,
                                core_.children.depth, arbiter.router.queue.depth}),
        burstBytes * std::max(queues.unitResults.depth, queues.output.depth));
    return {.name = "queues",
            .onChipBytes = units_ * unitBytes + arbiterBytes,
            .buffers = {2 * (sum("pe.tasks") * taskBytes() / kNodeBytes +
                             sum("collector.results") * (streams() ? 1 : 2 * resultWords())),
                        largestQueue}};
  }

  // Each stream buffers two bursts.
  CostPart evaluator() const {
    const auto& update = config_.evaluator.update;
    const std::uint64_t sorterBytes = kField * widths_.variables * update.sorter.bufferTuples;
    // A wide merger has a stream for each level of four tries, and a wide tree queues at its nodes.
    const std::uint64_t streams =
        update.sorter.ways + 1 + (update.merger.isPaced() ? 4 * widths_.variables : 0);
    const std::uint64_t treeBytes =
        std::uint64_t{update.sorter.lanes - 1} * update.sorter.ways * kLineBytes;
    const std::uint64_t streamBytes =
        streams * update.stages.burstLinesWith(config_.pageSize()) * kLineBytes + treeBytes;
    const std::uint64_t sorterSteps = sum("sorter.busy_cycles") * update.sorter.lanes;
    return {.name = "evaluator",
            .onChipBytes = update.sorter.buffers() * sorterBytes + 2 * streamBytes,
            .operations = sorterSteps + sum("deduplicator.busy_cycles") + sum("merger.tuples"),
            .buffers = {2 * sorterSteps * resultWords(), sorterBytes}};
  }

  CostPart ring() const {
    return {.name = "result_ring",
            .onChipBytes = 2 * std::uint64_t{config_.ring.bufferBytes},
            .buffers = {2 * sum("ring.bytes") / kNodeBytes, config_.ring.bufferBytes}};
  }

  // Without a DRAM beside it, BRAM has to hold every result.
  CostPart bram() const {
    const bool holdsResults = !config_.memory.hasResultDram();
    const std::uint64_t bytes =
        sum("allocator.peak_nodes") * kNodeBytes + (holdsResults ? sum("ring.bytes") : 0);
    return {
        .name = "global_memory",
        .onChipBytes = bytes,
        .largeSram = {(globalBytes() - (holdsResults ? 0 : deliveredBytes())) / kNodeBytes, bytes}};
  }

  const Accelerator::Config& config_;
  const bool hasUserBlocks_;
  const LeapfrogTriejoinCore::Config& core_ = config_.unit.core;
  const Widths& widths_ = config_.widths;
  const std::uint64_t units_ = config_.units;
};

std::string textOf(const Widths& widths) {
  std::vector<std::string> parts{
      counted(widths.clauses, "clause"), counted(widths.variables, "variable"),
      counted(widths.iterators, "iterator"), counted(widths.conditions, "condition")};
  if (widths.conditions > 0) {
    if (widths.accumulators > 0) parts.push_back(counted(widths.accumulators, "accumulator"));
    if (widths.hasFloats) parts.emplace_back("floats");
    if (widths.hasHostCalls) parts.emplace_back("host calls");
  }
  return fmt::format("{} and {}", fmt::join(parts.begin(), parts.end() - 1, ", "), parts.back());
}

}  // namespace

Assessment assess(const HardwareConfig& config, const CounterReader& counters) {
  const Assessor assessor(config, counters);
  Assessment assessment{
      assessor.loads(),
      verdictOn(config.accelerator, HardwareConfig::presetNamed("fpga").accelerator, counters),
      assessor.cost(), assessor.globalBytes()};
  if (config.isRtl()) {  // which lacks the counters that the remedies are estimated from
    assessment.verdict.remedies.clear();
    assessment.verdict.withoutRemedy = "for advice, run the model in place of the RTL";
  }
  addArea(config.accelerator, assessor.memoryNodes(), assessment);
  for (CostPart& part : assessment.cost) {
    part.busyShare = assessor.busyShareOf(part.name);
    part.cycles = static_cast<double>(counters.elapsed().count());
    part.seconds = part.cycles / counters.megahertz() / 1e6;
  }
  if (config.device) {
    assessment.fitsDevice = excessesOver(*config.device, assessment.area()).empty();
  }
  assessment.caveats = caveatsOf(config, assessment, counters.megahertz());
  assessment.pricedFor = textOf(config.accelerator.widths);
  return assessment;
}

}  // namespace joinsim::leapfrog
