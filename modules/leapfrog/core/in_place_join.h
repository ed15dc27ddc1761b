#pragma once

#include <cstdint>

#include "modules/leapfrog/core/in_place_iterator.h"
#include "modules/leapfrog/core/leapfrog_join.h"

namespace joinsim::leapfrog {

/// A shortcut of fast timing: advances a LeapfrogJoin of two InPlaceIterators from one match to the
/// next. A dense join spends most of its simulation time here.
class InPlaceJoin {
 public:
  /// What run() did, up to the response of the last iterator operation. The SEARCH that follows
  /// that response is left to the caller.
  struct Outcome {
    bool atEnd = false;
    bool isMatch = false;
    Cycles at;
    Cycles waited = {};
    std::uint64_t searches = 0;
    std::uint64_t advances = 0;
  };

  /// `first` is the iterator that advances first.
  InPlaceJoin(TrieRepr& first, TrieRepr& second, const LeapfrogJoinConfig& config, Key highest)
      : first_(first), second_(second), config_(config), highest_(highest) {}

  /// Stops at a match that `batch` does not take, at the end, or at the cache's horizon.
  Outcome run(Cycles at, MatchBatch* batch) {
    outcome_.at = at;
    while (advance(first_, second_) && take(batch) && advance(second_, first_) && take(batch)) {
    }
    first_.handBack();
    second_.handBack();
    return outcome_;
  }

 private:
  /// Returns whether the iterators have reached a match.
  bool advance(InPlaceIterator& leading, InPlaceIterator& lagging) {
    ++outcome_.advances;
    outcome_.atEnd = !leading.next(outcome_.at += config_.advance, outcome_.waited);
    while (seek(lagging, leading.value()) && seek(leading, lagging.value())) {
    }
    return outcome_.isMatch =
               !outcome_.atEnd && leading.value() == lagging.value() && leading.value() <= highest_;
  }

  /// Returns whether there was a seek to make.
  bool seek(InPlaceIterator& lagging, Key target) {
    if (outcome_.atEnd || lagging.value() >= target || target > highest_ ||
        outcome_.at >= horizon_) {
      return false;
    }
    ++outcome_.searches;
    outcome_.atEnd = !lagging.seek(target, outcome_.at += config_.search, outcome_.waited);
    return true;
  }

  bool take(MatchBatch* batch) {
    if (batch == nullptr || batch->room == 0 || outcome_.at >= horizon_) return false;
    ++outcome_.searches;
    --batch->room;
    batch->resumedAt = outcome_.at += config_.search + config_.response + batch->pause;
    batch->values.push_back(first_.value());
    return true;
  }

  InPlaceIterator first_;
  InPlaceIterator second_;
  const LeapfrogJoinConfig& config_;
  const Key highest_;
  const Cycles horizon_ = first_.horizon();
  Outcome outcome_;
};

}  // namespace joinsim::leapfrog
