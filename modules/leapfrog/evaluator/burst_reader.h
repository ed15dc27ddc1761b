#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "modules/leapfrog/evaluator/stage.h"

namespace joinsim::leapfrog {

/// A double buffer for sequential reads: a stage works on one burst while the next is read ahead.
class BurstReader {
 public:
  explicit BurstReader(Stage& stage)
      : stage_(&stage), current_(2 * stage.burstNodes()), ahead_(current_.size()) {}

  void readAhead(NodeAddress first) {
    aheadFirst_ = first;
    aheadArrival_ = stage_->read(first, ahead_);
  }

  /// Waits for the burst that starts at `first`, and gives its nodes as pairs of keys.
  std::span<const Key> take(NodeAddress first) {
    if (aheadFirst_ != first) readAhead(first);
    aheadFirst_.reset();
    stage_->waitFor(aheadArrival_);
    std::swap(current_, ahead_);
    return current_;
  }

 private:
  Stage* stage_;
  std::vector<Key> current_;
  std::vector<Key> ahead_;
  std::optional<NodeAddress> aheadFirst_;
  Cycles aheadArrival_;
};

}  // namespace joinsim::leapfrog
