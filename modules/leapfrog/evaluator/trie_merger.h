#pragma once

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Merges DELTA into NEW, and NEW into FULL (thesis 7.2). A sorted array takes no insertion, so
/// the union is written out whole. If it is fused, it takes the sorted results themselves, and so
/// also removes the known tuples and builds DELTA in the same pass.
///
/// Timing: the thesis's takes a step for each node that it writes, and reads the two inputs
/// alongside. One that is fused or has several lanes takes both inputs at a TriePace, once its
/// pipeline has filled.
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

  /// The two have no tuple in common, and stay as they are. If one is empty, the other is returned.
  StoredTrie unionOf(const StoredTrie& first, const StoredTrie& second);
  /// The fused pass. It uses `run` up, and leaves `known` as it is.
  Absorbed absorb(const SortedRun& run, const StoredTrie& known);

 private:
  template <class Cursor, class Visit>
  void forEachInOrder(const StoredTrie& known, Cursor more, Visit visit);

  const Config config_;

  Counter merged_{*this, {"tuples", "tuples", "Tuples written to merged tries"}};
};

}  // namespace joinsim::leapfrog
