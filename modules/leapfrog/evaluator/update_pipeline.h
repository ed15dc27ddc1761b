#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "modules/leapfrog/evaluator/deduplicator.h"
#include "modules/leapfrog/evaluator/range_splitter.h"
#include "modules/leapfrog/evaluator/sorter.h"
#include "modules/leapfrog/evaluator/trie_builder.h"
#include "modules/leapfrog/evaluator/trie_merger.h"

namespace joinsim::leapfrog {

/// Invalidates pages in every cache that may hold them.
class PageInvalidation : public virtual sc_core::sc_interface {
 public:
  virtual void invalidate(PageRange pages) = 0;
};

/// The three tries, or tiers, that hold a relation in one column order (thesis 7.1). DELTA has the
/// tuples that the latest iteration added. NEW (`recent`) gathers the DELTAs until the fixpoint, so
/// that FULL, which has the rest, is not rewritten in each iteration. The relation is FULL ∪ NEW,
/// and those two have no tuple in common.
struct Tiers {
  StoredTrie full;
  StoredTrie recent;
  StoredTrie delta;
};

/// Where the time of one iteration went. `sort` counts only the sorting that did not overlap the
/// joins.
struct IterationTimes {
  Cycles join;
  Cycles sort;
  Cycles deduplication;
  Cycles construction;
  Cycles merge;
  Cycles invalidation;
  Cycles indexing;  ///< of unsorted facts, before the first joins

  Cycles update() const {
    return sort + deduplication + construction + merge + invalidation + indexing;
  }
};

/// Sorts and deduplicates the results of an iteration, builds tries of them, and merges those into
/// each relation's Tiers (thesis 7.2).
///
/// Ports: `memory()` towards PageMem's port B; `caches`.
/// Timing: its stages work one after another. A trie that is replaced is invalidated in the caches,
/// a page at a time, and its pages are then free. A fused TrieMerger does the work of the
/// TrieBuilder, and most of the Deduplicator's.
class UpdatePipeline : public Block {
 public:
  enum class MergeIntoFull : std::uint8_t { atFixpoint, everyIteration };
  enum class Invalidation : std::uint8_t { everyTrie, triesRead };

  struct Config {
    MergeIntoFull mergeIntoFull = MergeIntoFull::atFixpoint;
    Invalidation invalidation = Invalidation::everyTrie;
    Cycles invalidate{1};
    StageContext::Config stages;
    Sorter::Config sorter;
    Deduplicator::Config deduplicator;
    TrieBuilder::Config builder;
    TrieMerger::Config merger;
    RangeSplitter::Config splitter;

    void declare(Parameters& parameters);
  };

  sc_core::sc_port<PageInvalidation> caches{"caches"};

  /// `intake` is the process that feeds the sorter.
  UpdatePipeline(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                 PageSize pageSize, Fault& fault, Process& intake);

  InitiatorSocket& memory() { return memory_.socket; }
  std::uint64_t peakNodes() const { return allocator_.peakNodes(); }
  Sorter& sorter() { return sorter_; }
  /// A task has been given this trie, so caches may hold its pages.
  void noteRead(const StoredTrie& trie) { read_.insert(trie.root()); }
  RangeSplitter& splitter() { return splitter_; }
  const Tiers& tiersOf(unsigned trie) const { return tiers_[trie]; }

  /// Starts with the program's facts in FULL, in a memory of `capacity` nodes, and with empty
  /// caches.
  void load(const CompiledProgram& program, std::uint64_t capacity);

  // These three are for an SC_THREAD, while the joins are idle. They add to `times`.

  /// Builds the FULL trie for each column order of the facts' relation.
  void index(const UnsortedFacts& facts, IterationTimes& times);
  /// Builds the relation's DELTA from the results that are new. Returns how many there are.
  std::uint64_t update(unsigned relation, IterationTimes& times);
  /// Merges NEW into FULL, at the fixpoint.
  void complete(unsigned relation, IterationTimes& times);

 private:
  template <class Work>
  auto timed(Cycles& account, Work work);
  bool hasNew() const { return config_.mergeIntoFull == MergeIntoFull::atFixpoint; }
  SortedRun newResultsOf(unsigned relation, const Tiers& tiers, IterationTimes& times);
  void add(Tiers& tiers, const SortedRun& run, IterationTimes& times);
  void mergeInto(Tiers& tiers, StoredTrie& tier, const StoredTrie& more, IterationTimes& times);
  void replace(const Tiers& tiers, StoredTrie& tier, StoredTrie with, IterationTimes& times);

  Clock& clock_;
  const Config config_;
  InitiatorPort memory_;
  PageAllocator allocator_;
  const StageContext context_;
  Sorter sorter_;
  Deduplicator deduplicator_;
  TrieBuilder builder_;
  TrieMerger merger_;
  RangeSplitter splitter_{"splitter", context_, config_.splitter};

  const CompiledProgram* program_ = nullptr;
  std::vector<Tiers> tiers_;
  std::set<NodeAddress> read_;  ///< the roots of the tries that caches may hold

  Counter invalidated_{*this,
                       {"pages_invalidated", "pages",
                        "Pages of replaced tries that the evaluator invalidated in the "
                        "page caches"}};
};

}  // namespace joinsim::leapfrog
