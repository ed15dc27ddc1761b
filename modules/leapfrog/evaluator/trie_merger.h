#pragma once

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Merges two tries: DELTA into NEW, and NEW into FULL (see Tiers; thesis 7.2). A trie's sorted
/// arrays allow no insertion, so the whole union is written out. A fused merger reads the sorted
/// results directly, and also drops known tuples and builds DELTA in the same pass.
///
/// Timing: the thesis's merger takes one step for each node that it writes, and reads the two
/// inputs in parallel with that. A merger that is fused or has several lanes first fills its
/// pipeline, and then takes both inputs at the rate that TriePace describes.
class TrieMerger : public Stage {
 public:
  struct Config {
    Cycles node{1};
    unsigned lanes = 1;
    bool isFused = false;

    bool isPaced() const { return isFused || lanes > 1; }
    void declare(Parameters& parameters);
  };

  struct Absorbed {
    StoredTrie delta;  ///< the tuples that were new
    StoredTrie all;
  };

  TrieMerger(const sc_core::sc_module_name& name, const StageContext& context, const Config& config)
      : Stage(name, context), config_(config) {}

  /// The two tries must have no tuple in common, and are not changed. If one is empty, the other is
  /// returned.
  StoredTrie unionOf(const StoredTrie& first, const StoredTrie& second);
  /// The fused pass. It consumes `run`, and leaves `known` as it is.
  Absorbed absorb(const SortedRun& run, const StoredTrie& known);

 private:
  template <class Cursor, class Visit>
  void forEachInOrder(const StoredTrie& known, Cursor more, Visit visit);

  const Config config_;

  Counter merged_{*this, {"tuples", "tuples", "Tuples that the trie merger wrote to merged tries"}};
};

}  // namespace joinsim::leapfrog
