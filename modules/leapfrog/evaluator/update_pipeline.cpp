#include "modules/leapfrog/evaluator/update_pipeline.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {
namespace {

/// For each level of `to`, the level of `from` that has the same column.
std::vector<unsigned> levelsIn(const CompiledTrie& from, const CompiledTrie& to) {
  std::vector<unsigned> levels;
  for (const unsigned column : to.columns) {
    levels.push_back(
        static_cast<unsigned>(std::ranges::find(from.columns, column) - from.columns.begin()));
  }
  return levels;
}

}  // namespace

void UpdatePipeline::Config::declare(Parameters& parameters) {
  parameters.addChoice(
      "merge_into_full", mergeIntoFull, {"at_fixpoint", "every_iteration"},
      "When an iteration's new tuples (DELTA) join the relation's main trie (FULL): at_fixpoint "
      "gathers them in a separate trie (NEW) and merges that once at the end, as in the thesis; "
      "every_iteration merges them into FULL each time");
  parameters.addChoice("invalidation", invalidation, {"every_trie", "tries_read"},
                       "Which replaced tries the evaluator invalidates in the page caches: "
                       "every_trie all of them; tries_read only those that a join has read");
  parameters.add("invalidate_cycles", invalidate, kAnyLatency,
                 "Cycles that the evaluator takes to invalidate one page in all page caches");
  stages.declare(parameters);
  parameters.addGroup("sorter", sorter);
  parameters.addGroup("deduplicator", deduplicator);
  parameters.addGroup("builder", builder);
  parameters.addGroup("merger", merger);
  parameters.addGroup("splitter", splitter);
}

UpdatePipeline::UpdatePipeline(const sc_core::sc_module_name& name, Clock& clock,
                               const Config& config, PageSize pageSize, Fault& fault,
                               Process& intake)
    : Block(name),
      clock_(clock),
      config_(config),
      memory_("memory", clock, {}),
      allocator_("allocator", pageSize, config.stages.blockNodesWith(pageSize), fault),
      context_{config.stages, clock, pageSize, memory_.socket, allocator_, fault},
      sorter_("sorter", context_, config.sorter, intake),
      deduplicator_("deduplicator", context_, config.deduplicator),
      builder_("builder", context_, config.builder),
      merger_("merger", context_, config.merger) {}

void UpdatePipeline::load(const CompiledProgram& program, std::uint64_t capacity) {
  program_ = &program;
  tiers_.clear();
  for (const CompiledTrie& trie : program.tries) tiers_.push_back({trie.facts, {}, {}});
  caches->invalidate({PageTag{0}, PageTag{~0U}});
  read_.clear();
  allocator_.reset(program.imageNodes, capacity);
}

template <class Work>
auto UpdatePipeline::timed(Cycles& account, Work work) {
  const Cycles start = clock_.now();
  auto result = work();
  account += clock_.now() - start;
  return result;
}

void UpdatePipeline::index(const UnsortedFacts& facts, IterationTimes& times) {
  for (const unsigned trie : program_->relations[facts.relation].tries) {
    tiers_[trie].full = timed(times.indexing, [&] {
      const SortedRun run = sorter_.sort(facts, program_->tries[trie].columns);
      return config_.merger.isFused ? merger_.absorb(run, {}).all : builder_.build(run);
    });
  }
}

std::uint64_t UpdatePipeline::update(unsigned relation, IterationTimes& times) {
  const std::vector<unsigned>& tries = program_->relations[relation].tries;
  const Tiers& first = tiers_[tries.front()];
  SortedRun run = newResultsOf(relation, first, times);
  for (const unsigned trie : tries) {
    Tiers& tiers = tiers_[trie];
    replace(tiers, tiers.delta, {}, times);
    if (trie != tries.front()) {
      const auto levels = levelsIn(program_->tries[tries.front()], program_->tries[trie]);
      run = timed(times.sort, [&] { return sorter_.reorder(first.delta, levels); });
    }
    add(tiers, run, times);
  }
  return first.delta.tuples();
}

// A fused merger itself drops the tuples that its target tier holds, so the Deduplicator skips that
// tier.
SortedRun UpdatePipeline::newResultsOf(unsigned relation, const Tiers& tiers,
                                       IterationTimes& times) {
  SortedRun run = timed(times.sort, [&] { return sorter_.resultsOf(relation); });
  const bool isFused = config_.merger.isFused;
  if (isFused && !hasNew()) return run;
  return timed(times.deduplication, [&] {
    return deduplicator_.newTuplesOf(run, isFused ? StoredTrie() : tiers.recent, tiers.full);
  });
}

void UpdatePipeline::add(Tiers& tiers, const SortedRun& run, IterationTimes& times) {
  StoredTrie& tier = hasNew() ? tiers.recent : tiers.full;
  if (config_.merger.isFused) {
    auto [delta, all] = timed(times.merge, [&] { return merger_.absorb(run, tier); });
    tiers.delta = std::move(delta);
    replace(tiers, tier, std::move(all), times);
  } else {
    tiers.delta = timed(times.construction, [&] { return builder_.build(run); });
    mergeInto(tiers, tier, tiers.delta, times);
  }
}

void UpdatePipeline::complete(unsigned relation, IterationTimes& times) {
  for (const unsigned trie : program_->relations[relation].tries) {
    Tiers& tiers = tiers_[trie];
    replace(tiers, tiers.delta, {}, times);
    StoredTrie all = timed(times.merge, [&] { return merger_.unionOf(tiers.full, tiers.recent); });
    // Both change at once, so that a run that is stopped finds no tuple twice.
    Tiers old = std::exchange(tiers, {std::move(all), {}, {}});
    replace(tiers, old.full, {}, times);
    replace(tiers, old.recent, {}, times);
  }
}

void UpdatePipeline::mergeInto(Tiers& tiers, StoredTrie& tier, const StoredTrie& more,
                               IterationTimes& times) {
  replace(tiers, tier, timed(times.merge, [&] { return merger_.unionOf(tier, more); }), times);
}

// A merge with an empty trie copies nothing, so two tiers may share one.
void UpdatePipeline::replace(const Tiers& tiers, StoredTrie& tier, StoredTrie with,
                             IterationTimes& times) {
  const std::uint64_t spareNodes = tier.spareNodes;
  const Extent old = std::exchange(tier, std::move(with)).extent;
  const bool isInUse =
      old == tiers.full.extent || old == tiers.recent.extent || old == tiers.delta.extent;
  if (old.nodes == 0 || isInUse) return;
  const PageSize pageSize = context_.pageSize;
  const bool mayBeCached =
      read_.erase(old.first) > 0 || config_.invalidation == Invalidation::everyTrie;
  const std::uint64_t pages =
      mayBeCached ? old.nodes / pageSize.nodes() - spareNodes / pageSize.nodes() : 0;
  if (mayBeCached) {
    caches->invalidate({pageSize.pageOf(old.first),
                        pageSize.pageAt(byteAddress(old.first) + pages * pageSize.bytes())});
  }
  allocator_.release(old);
  invalidated_ += pages;
  const Cycles duration = config_.invalidate * pages + config_.stages.allocate;
  times.invalidation += duration;
  clock_.waitUntil(clock_.now() + duration);
}

}  // namespace joinsim::leapfrog
