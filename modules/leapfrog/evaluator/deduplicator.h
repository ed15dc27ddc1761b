#pragma once

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Drops the tuples of a sorted run that their relation already holds, in its FULL or NEW trie (see
/// Tiers; thesis 7.2, "Deduplication").
///
/// Timing: a step for each tuple of the run, and one for each node examined in either trie.
class Deduplicator : public Stage {
 public:
  struct Config {
    Cycles step{1};

    void declare(Parameters& parameters);
  };

  Deduplicator(const sc_core::sc_module_name& name, const StageContext& context,
               const Config& config)
      : Stage(name, context), config_(config) {}

  /// Consumes `run`, and frees its memory. All three arguments have the same column order.
  SortedRun newTuplesOf(const SortedRun& run, const StoredTrie& recent, const StoredTrie& full);

 private:
  const Config config_;

  Counter dropped_{*this,
                   {"dropped", "tuples",
                    "Results that the deduplicator dropped because their relation already "
                    "held them"}};
};

}  // namespace joinsim::leapfrog
