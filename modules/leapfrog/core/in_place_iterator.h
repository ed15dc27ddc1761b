#pragma once

#include <algorithm>
#include <cstdint>

#include "modules/leapfrog/core/trie_repr.h"

namespace joinsim::leapfrog {

/// A shortcut of fast timing: does a TrieRepr's work with plain loops, while the rest of its slice
/// lies in one resident page. No read can miss there, so no state machine is needed. The reads and
/// their cycles are the TrieRepr's own. Line compare and interpolation are not covered.
class InPlaceIterator {
 public:
  static bool canStandIn(const TrieRepr& iterator, Cycles at) {
    return !iterator.config_.lineCompare && !iterator.config_.interpolates &&
           iterator.reader_.isInPlace(iterator.registers_.position, at) &&
           iterator.reader_.page().has(iterator.registers_.last);
  }

  explicit InPlaceIterator(TrieRepr& iterator)
      : owner_(iterator),
        position_(iterator.registers_.position),
        node_(iterator.reader_.page().at(position_)) {}

  Key value() const { return node_->value; }
  Cycles horizon() const { return owner_.reader_.horizon(); }

  // Each operation moves `time` to its response, adds its memory wait to `waited`, and returns
  // false at the end of the slice.

  bool next(Cycles& time, Cycles& waited) {
    ++owner_.nexts_;
    time += config().request;
    const bool goesOn = position_ != owner_.registers_.last;
    if (goesOn && position_ == owner_.heldUntil_) {
      read(1, time, waited);
      stopAt(1);
    } else if (goesOn) {
      ++owner_.lookaheadHits_;
      advance(1);
    }
    time += config().response;
    return goesOn;
  }

  /// The target must lie beyond value().
  bool seek(Key target, Cycles& time, Cycles& waited) {
    ++owner_.seeks_;
    time += config().request;
    const std::uint32_t left = owner_.registers_.last - position_;
    // The answer lies in (below, above], counted from the position.
    std::uint32_t below = 0;
    std::uint32_t above = 0;
    do {
      below = above;
      if (below == left) {
        time += config().response;
        return false;
      }
      above = std::min(std::max(2 * below, 1U), left);
    } while (probe(above, time, waited) < target);

    bool isLoaded = true;
    while (above - below > 1) {
      const std::uint32_t middle = below + (above - below) / 2;
      isLoaded = probe(middle, time, waited) >= target;
      (isLoaded ? above : below) = middle;
    }
    if (!isLoaded) read(above, time, waited);
    stopAt(above);
    time += config().response;
    return true;
  }

  /// Leaves the TrieRepr as if it had done all this itself.
  void handBack() {
    owner_.registers_.position = position_;
    owner_.registers_.node = *node_;
    owner_.keepLookahead(position_, {node_, owner_.heldUntil_ - position_ + 1});
    owner_.reads_ += reads_;
    owner_.reader_.page().noteHits(reads_, readAt_);
    if (!ports().areShared) ports().banks->count(reads_);
  }

 private:
  const TrieRepr::Config& config() const { return owner_.config_; }
  const ReadPorts& ports() const { return owner_.reader_.ports(); }

  void read(std::uint32_t ahead, Cycles& time, Cycles& waited) {
    readAt_ = time;
    const Cycles turn =
        ports().areShared ? ports().book(position_ + ahead, time) : time + ports().before;
    const Cycles arrival = turn + ports().after;
    waited += arrival - time;
    time = arrival + config().load;
    ++reads_;
  }
  Key probe(std::uint32_t ahead, Cycles& time, Cycles& waited) {
    read(ahead, time += config().probe, waited);
    return node_[ahead].value;
  }
  void advance(std::uint32_t ahead) {
    position_ = position_ + ahead;
    node_ += ahead;
  }
  void stopAt(std::uint32_t ahead) {
    advance(ahead);
    owner_.heldUntil_ = position_ + (nodesInLine(position_, config().lookaheadNodes) - 1);
  }

  TrieRepr& owner_;
  NodeAddress position_;
  const TrieNode* node_;
  std::uint32_t reads_ = 0;
  Cycles readAt_;
};

}  // namespace joinsim::leapfrog
