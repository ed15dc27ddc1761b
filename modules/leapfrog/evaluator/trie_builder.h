#pragma once

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Builds a trie from a sorted run, such as DELTA, the trie of an iteration's new tuples (thesis
/// 7.2, "Trie construction").
///
/// Timing: `node` cycles for each node written, headers included.
class TrieBuilder : public Stage {
 public:
  struct Config {
    Cycles node{1};

    void declare(Parameters& parameters);
  };

  TrieBuilder(const sc_core::sc_module_name& name, const StageContext& context,
              const Config& config)
      : Stage(name, context), config_(config) {}

  /// Consumes `run`, and frees its memory.
  StoredTrie build(const SortedRun& run);

 private:
  const Config config_;
};

}  // namespace joinsim::leapfrog
