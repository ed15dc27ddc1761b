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
    relief.cycles /= std::max(keys_["evaluator.burst_lines"] / 2, 1.0);
  }
  bursts.emplace_back(splitting_, run_["splitter.lines_read"]);
  return bursts;
}

void UpdateDemands::offerRemedies(double latency) const {
  offerForSorter(latency);
  // A stage that is slowed spends nearly all of its time on its steps.
  keys_.shorten("evaluator.deduplicator.step_cycles", {deduplication_}, 0.9);
  keys_.shorten("evaluator.builder.node_cycles", {construction_}, 0.9);
  keys_.shorten("evaluator.merger.node_cycles", {merging_}, 0.9);

  const double invalidated = run_["update.pages_invalidated"];
  const double telling = invalidated * keys_["evaluator.invalidate_cycles"];
  const double releases =
      (invalidation_.busy - telling) / std::max(keys_["evaluator.allocate_cycles"], 1.0);
  keys_.shorten("evaluator.invalidate_cycles", {{invalidation_, invalidated}});
  // No stage takes pages more often than there are pages, and it gives them back.
  const double takings = 2 * run_["allocator.pages_allocated"];
  keys_.shorten("evaluator.allocate_cycles",
                ofSorter(takings) + Reliefs{{invalidation_, releases},
                                            {deduplication_, takings},
                                            {construction_, takings},
                                            {merging_, takings}},
                0.5);
  keys_.change(
      {{{"evaluator.splits", std::max<std::uint64_t>(keys_.valueOf("evaluator.splits") / 8, 1)}}},
      {splitting_}, 0.5);

  // A stage reads one burst ahead, which hides a latency for as long as it works on a burst.
  const double unhidden = std::max(latency - keys_["evaluator.burst_lines"] * kLineNodes / 2, 0.0);
  Reliefs waits = perBurst();
  for (TimeModel::Relief& relief : waits) relief.cycles *= unhidden;
  keys_.widen("evaluator.burst_lines", 4, waits, 0.7);
  keys_.change({{{"evaluator.merge_into_full", "at_fixpoint"}}}, {merging_}, 0);
  keys_.change({{{"evaluator.merge_into_full", "every_iteration"}}}, {deduplication_}, 0);
}

void UpdateDemands::offerForSorter(double latency) const {
  const double sorted = run_["sorter.tuples_sorted"];
  const double merged = run_["sorter.tuples_merged"];
  const double merging = merged * keys_["evaluator.sorter.merge_cycles"];
  const double buffer = keys_["evaluator.sorter.buffer_tuples"];
  const double compare = keys_["evaluator.sorter.compare_cycles"];
  // The passes over a buffer, which is not full if an iteration has few results.
  const double passes = std::min(
      std::log2(buffer), (run_["sorter.busy_cycles"] - merging) / std::max(sorted * compare, 1.0));
  keys_.shorten("evaluator.sorter.compare_cycles", ofSorter(sorted * passes));
  keys_.shorten("evaluator.sorter.merge_cycles", ofSorter(merged));
  keys_.widen("evaluator.sorter.ways", 4, ofSorter(merging), 0.35);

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
