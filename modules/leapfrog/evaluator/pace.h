#pragma once

#include <vector>

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Charges a stage one step for every `lanes` tuples or nodes that it takes.
class Pace {
 public:
  Pace(Stage& stage, unsigned lanes, Cycles step) : stage_(stage), lanes_(lanes), step_(step) {}

  /// The tuple is ignored. The parameter gives Pace the same interface as TriePace.
  void take(KeyTuple /*tuple*/ = {}) {
    if (freeLanes_ == 0) {
      stage_.spend(step_);
      freeLanes_ = lanes_;
    }
    --freeLanes_;
  }
  void endStep() { freeLanes_ = 0; }

 private:
  Stage& stage_;
  const unsigned lanes_;
  const Cycles step_;
  unsigned freeLanes_ = 0;
};

/// A Pace for the tuples of a trie, in order. A step takes nodes of one slice of the last level,
/// its header included, and at most one node of the levels above.
class TriePace {
 public:
  TriePace(Stage& stage, unsigned lanes, Cycles step) : pace_(stage, lanes, step) {}

  void take(KeyTuple tuple) {
    const KeyTuple prefix = tuple.first(tuple.size() - 1);
    const std::size_t shared = prefix_.empty() ? 0 : firstDifference(prefix, prefix_);
    for (std::size_t level = shared; level < prefix.size(); ++level) {
      pace_.endStep();
      pace_.take();
    }
    if (shared < prefix.size()) prefix_.assign(prefix.begin(), prefix.end());
    pace_.take();
  }

 private:
  Pace pace_;
  std::vector<Key> prefix_;
};

}  // namespace joinsim::leapfrog
