#pragma once

#include <vector>

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Reads UnsortedFacts from their first row to their last.
class FactReader {
 public:
  FactReader(Stage& stage, const UnsortedFacts& facts, std::size_t arity)
      : bursts_(stage),
        burstNodes_(stage.burstNodes()),
        next_(facts.extent.first),
        end_(facts.extent.first.index() + facts.extent.nodes),
        unreadTuples_(facts.tuples),
        tuple_(arity) {}

  /// Moves to the next tuple, which is the first at first. Returns false if there is none.
  bool advance() {
    if (unreadTuples_ == 0) return false;
    --unreadTuples_;
    for (Key& key : tuple_) {
      if (keys_.empty()) takeBurst();
      key = keys_.front();
      keys_ = keys_.subspan(1);
    }
    return true;
  }

  KeyTuple tuple() const { return tuple_; }

 private:
  void takeBurst() {
    const NodeAddress first(next_.index() / burstNodes_ * burstNodes_);
    keys_ = bursts_.take(first).subspan(std::size_t{2} * (next_ - first));
    next_ = first + burstNodes_;
    if (std::uint64_t{first.index()} + burstNodes_ < end_) bursts_.readAhead(next_);
  }

  BurstReader bursts_;
  const unsigned burstNodes_;
  NodeAddress next_;
  const std::uint64_t end_;
  std::uint64_t unreadTuples_;
  std::span<const Key> keys_;  ///< what is left of the current burst
  std::vector<Key> tuple_;
};

}  // namespace joinsim::leapfrog
