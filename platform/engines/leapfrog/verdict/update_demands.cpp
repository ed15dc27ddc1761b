#include "platform/engines/leapfrog/verdict/update_demands.h"

#include <algorithm>
#include <cmath>

#include "modules/leapfrog/types/trie_node.h"
#include "platform/engines/leapfrog/verdict/block_names.h"

namespace joinsim::leapfrog {

UpdateDemands::UpdateDemands(const CounterReader& run, Demand sortingBesideJoins,
                             VerdictBuilder& builder)
    : run_(run),
      keys_(builder),
      hiddenSorting_(sortingBesideJoins),
      sorting_(builder.addAlone(block::kSorter, run.cyclesOfStep("sort"))),
      deduplication_(builder.addAlone(block::kUpdatePipeline, run.cyclesOfStep("deduplication"),
                                      "removing known tuples")),
      construction_(builder.addAlone(block::kUpdatePipeline, run.cyclesOfStep("construction"),
                                     "building tries")),
      merging_(
          builder.addAlone(block::kUpdatePipeline, run.cyclesOfStep("merge"), "merging tries")),
      invalidation_(builder.addAlone(block::kUpdatePipeline, run.cyclesOfStep("invalidation"),
                                     "invalidating pages")),
      splitting_(builder.addAlone("splitting joins into tasks", run["splitter.busy_cycles"])) {}

double UpdateDemands::portCycles(const CounterReader& run, const VerdictBuilder& keys) {
  double cycles = 0;
  for (const std::string stage : {"deduplicator", "builder", "merger", "splitter"}) {
    const double perLineRead = keys["memory.line_cycles"] +
                               (keys["memory.read_cycles"] - 1) / keys["evaluator.burst_lines"];
    cycles += run[stage + ".lines_read"] * perLineRead +
              run[stage + ".lines_written"] * keys["memory.write_cycles"];
  }
  return cycles;
}

std::uint64_t UpdateDemands::blockNodes() const {
  return std::max(keys_.valueOf("evaluator.block_nodes"), keys_.valueOf("page_cache.page_nodes"));
}

std::uint64_t UpdateDemands::burstLines() const {
  return std::min(keys_.valueOf("evaluator.burst_lines"), blockNodes() / kLineNodes);
}

UpdateDemands::Reliefs UpdateDemands::ofSorter(double cycles) const {
  const double hidden = hiddenSorting_.busy / std::max(hiddenSorting_.busy + sorting_.busy, 1.0);
  return {{hiddenSorting_, cycles * hidden}, {sorting_, cycles * (1 - hidden)}};
}

UpdateDemands::Reliefs UpdateDemands::perLine(const std::string& counter) const {
  return ofSorter(run_["sorter." + counter]) +
         Reliefs{{deduplication_, run_["deduplicator." + counter]},
                 {construction_, run_["builder." + counter]},
                 {merging_, run_["merger." + counter]}};
}

UpdateDemands::Reliefs UpdateDemands::perBurst() const {
  Reliefs bursts = perLine("lines_read");
  // The bursts at the ends of a trie's levels are short, and the splitter reads single lines.
  for (TimeModel::Relief& relief : bursts) {
    relief.cycles /= std::max(static_cast<double>(burstLines()) / 2, 1.0);
  }
  bursts.emplace_back(splitting_, run_["splitter.lines_read"]);
  return bursts;
}

// A merger that takes less than a line in a step leaves the bus time to spare.
UpdateDemands::Reliefs UpdateDemands::ofBus() const {
  const double lines = run_["merger.lines_read"] + run_["merger.lines_written"];
  const double stepping = run_["merger.tuples"] / keys_["evaluator.merger.lanes"];
  return {{merging_, std::clamp(lines / keys_["memory.bus.lines"] - stepping, 0.0, merging_.busy)}};
}

void UpdateDemands::offerRemedies(double latency) const {
  offerForSorter(latency);
  offerForMerger();
  // A stage that is slowed spends nearly all of its time on its steps.
  keys_.shorten("evaluator.deduplicator.step_cycles", {deduplication_}, 0.9);
  keys_.shorten("evaluator.builder.node_cycles", {construction_}, 0.9);

  const double invalidated = run_["update.pages_invalidated"];
  const double telling = invalidated * keys_["evaluator.invalidate_cycles"];
  const double releases =
      (invalidation_.busy - telling) / std::max(keys_["evaluator.allocate_cycles"], 1.0);
  keys_.shorten("evaluator.invalidate_cycles", {{invalidation_, invalidated}});
  keys_.change({{{"evaluator.invalidation", "tries_read"}}}, {{invalidation_, telling}}, 0.5);
  // No stage takes pages more often than there are pages, and it gives them back.
  const double takings = 2 * run_["allocator.pages_allocated"];
  keys_.shorten("evaluator.allocate_cycles",
                ofSorter(takings) + Reliefs{{invalidation_, releases},
                                            {deduplication_, takings},
                                            {construction_, takings},
                                            {merging_, takings}},
                0.5);
  offerForSplitter();

  // A stage reads one burst ahead, which hides a latency for as long as it works on a burst.
  const double working =
      static_cast<double>(burstLines() * kLineNodes) / 2 / keys_["evaluator.merger.lanes"];
  Reliefs waits = perBurst();
  for (TimeModel::Relief& relief : waits) relief.cycles *= std::max(latency - working, 0.0);
  const std::uint64_t lines = std::max(4 * burstLines(), keys_.valueOf("evaluator.burst_lines"));
  Change longer{{{"evaluator.burst_lines", lines}}};
  if (lines * kLineNodes > blockNodes()) {
    longer.values.emplace_back("evaluator.block_nodes", lines * kLineNodes);
  }
  keys_.change(longer, waits, 0.5);
  keys_.change({{{"evaluator.merge_into_full", "at_fixpoint"}}}, {merging_}, 0);
  keys_.change({{{"evaluator.merge_into_full", "every_iteration"}}}, {deduplication_}, 0);
}

// Each split waits for its first read, however few cuts it makes.
void UpdateDemands::offerForSplitter() const {
  const double cuts = run_["splitter.lines_read"];
  const double cutsEach = cuts / std::max(run_["evaluator.tasks"] - cuts, 1.0);
  const double rounds = std::max(cutsEach / keys_["evaluator.splitter.reads"], 1.0);
  const std::uint64_t fewer = std::max<std::uint64_t>(keys_.valueOf("evaluator.splits") / 8, 1);
  const double dropped =
      std::max(1 - static_cast<double>(fewer - 1) / std::max(cutsEach, 1.0), 0.0);
  keys_.change({{{"evaluator.splits", fewer}}}, {{splitting_, dropped * splitting_.busy}}, 0.5);
  // A plain bus to a DRAM has only one of the evaluator's accesses under way.
  if (keys_.is("memory.kind", "bram") || keys_["memory.bus.lines"] > 1) {
    keys_.widen("evaluator.splitter.reads", 16,
                {{splitting_, std::max(splitting_.busy * (1 - 1 / rounds) - cuts, 0.0)}}, 0.9);
  }
}

// However wide the merger is, each slice takes a step and each line a turn at the memory.
void UpdateDemands::offerForMerger() const {
  const double steps = run_["merger.tuples"] / keys_["evaluator.merger.lanes"];
  const double stepping = std::min(steps * keys_["evaluator.merger.node_cycles"], merging_.busy);
  const double moving =
      (run_["merger.lines_read"] + run_["merger.lines_written"]) / keys_["memory.bus.lines"];
  keys_.shorten("evaluator.merger.node_cycles", {{merging_, steps}});
  keys_.widen("evaluator.merger.lanes", 4,
              {{merging_, std::min(stepping, std::max(merging_.busy - moving, 0.0))}}, 0.8);
  // While NEW is kept apart from a FULL that has facts, a fused merger still needs the
  // deduplicator.
  keys_.change({{{"evaluator.merger.fused", "on"}}}, {construction_, deduplication_}, 0.7);
}

void UpdateDemands::offerForSorter(double latency) const {
  // Both counts are in steps, each of which takes a tuple in every lane.
  const double sorted = run_["sorter.tuples_sorted"] / keys_["evaluator.sorter.lanes"];
  const double merged = run_["sorter.tuples_merged"] / keys_["evaluator.sorter.lanes"];
  const double merging = merged * keys_["evaluator.sorter.merge_cycles"];
  const double buffer = keys_["evaluator.sorter.buffer_tuples"];
  const double compare = keys_["evaluator.sorter.compare_cycles"];
  // The passes over a buffer, which is not full if an iteration has few results.
  const double passes = std::min(
      std::log2(buffer), (run_["sorter.busy_cycles"] - merging) / std::max(sorted * compare, 1.0));
  keys_.shorten("evaluator.sorter.compare_cycles", ofSorter(sorted * passes));
  keys_.shorten("evaluator.sorter.merge_cycles", ofSorter(merged));
  keys_.widen("evaluator.sorter.ways", 4, ofSorter(merging), 0.35);
  keys_.widen("evaluator.sorter.lanes", 4, ofSorter(sorted * passes * compare + merging), 0.9);
  if (keys_.is("evaluator.sorter.buffer_sort", "merge_tree")) return;
  const double treePasses = std::ceil(passes / std::log2(keys_["evaluator.sorter.ways"]));
  keys_.change({{{"evaluator.sorter.buffer_sort", "merge_tree"}}},
               ofSorter(sorted * (passes - treePasses) * compare));

  // A pass over a buffer sorts by one bit, and a merge of runs by several. So a buffer should be
  // small, but large enough to fill the bursts of its run. Less is then also left to sort when a
  // join ends.
  for (const std::uint64_t tuples : {32U, 256U}) {
    const auto size = static_cast<double>(tuples);
    const double fewerPasses = passes - std::log2(size);
    const double moreMerges = std::ceil(fewerPasses / std::log2(keys_["evaluator.sorter.ways"]));
    const double perMerge = 1.5 * keys_["evaluator.sorter.merge_cycles"] + 8 * latency / size;
    const Reliefs reliefs =
        fewerPasses > 0
            ? ofSorter(sorted * fewerPasses * compare) + ofSorter(-sorted * moreMerges * perMerge) +
                  Reliefs{{sorting_, sorting_.busy / 4}}
            : ofSorter(buffer < size
                           ? run_["sorter.busy_cycles"] - sorted * (std::log2(size) * compare + 3)
                           : 0);
    keys_.change({{{"evaluator.sorter.buffer_tuples", tuples}}}, reliefs, tuples < 256 ? 0.8 : 1);
  }
}

}  // namespace joinsim::leapfrog
