#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "modules/leapfrog/evaluator/burst_reader.h"

namespace joinsim::leapfrog {

using KeyTuple = std::span<const Key>;

/// The first place in which two tuples differ, or their length.
inline std::size_t firstDifference(KeyTuple first, KeyTuple second) {
  std::size_t place = 0;
  while (place < first.size() && first[place] == second[place]) ++place;
  return place;
}

inline bool precedes(KeyTuple first, KeyTuple second) {
  const std::size_t place = firstDifference(first, second);
  return place < first.size() && first[place] < second[place];
}

/// A sorted run: distinct tuples in ascending order, in global memory, two keys to a node. Its
/// blocks need not be adjacent: the last key of each block is the address of the next.
struct SortedRun {
  NodeAddress first;
  std::vector<std::uint64_t> levelSizes;  ///< those of the trie that it would make

  std::size_t arity() const { return levelSizes.size(); }
  std::uint64_t tuples() const { return levelSizes.empty() ? 0 : levelSizes.back(); }
};

/// Writes a SortedRun, taking blocks as it needs them.
class RunWriter {
 public:
  RunWriter(Stage& stage, std::size_t arity);

  /// Tuples come in ascending order. A repeat is dropped.
  void add(KeyTuple tuple) {
    const std::size_t firstNew = run_.tuples() == 0 ? 0 : firstDifference(tuple, last_);
    if (firstNew == tuple.size()) return;
    for (std::size_t place = 0; place < tuple.size(); ++place) {
      run_.levelSizes[place] += place >= firstNew ? 1 : 0;
      if (filled_ == room_) startBurst();
      burst_[filled_++] = last_[place] = tuple[place];
    }
  }

  SortedRun finish();

 private:
  void startBurst();
  void flush(std::size_t keys);

  Stage& stage_;
  SortedRun run_;
  std::vector<Key> last_;
  std::vector<Key> burst_;
  NodeAddress burstFirst_;
  std::size_t filled_ = 0;
  std::size_t room_ = 0;
  Cycles writtenAt_;
};

/// Cuts bursts of keys into tuples.
class TupleReader {
 public:
  KeyTuple tuple() const { return tuple_; }

 protected:
  TupleReader(std::size_t arity, std::uint64_t tuples) : unreadTuples_(tuples), tuple_(arity) {}

  /// Moves to the next tuple, or to the first on the first call. Returns false if there is none.
  bool advanceThrough(const auto& nextBurst) {
    if (unreadTuples_ == 0) return false;
    --unreadTuples_;
    for (Key& key : tuple_) {
      if (keys_.empty()) keys_ = nextBurst();
      key = keys_.front();
      keys_ = keys_.subspan(1);
    }
    return true;
  }

 private:
  std::uint64_t unreadTuples_;
  std::span<const Key> keys_;  ///< what is left of the current burst
  std::vector<Key> tuple_;
};

/// Reads a SortedRun once, and gives its blocks back as it goes.
class RunReader : public TupleReader {
 public:
  RunReader(Stage& stage, const SortedRun& run);

  bool advance() {
    return advanceThrough([this] { return takeBurst(); });
  }

 private:
  std::span<const Key> takeBurst();

  Stage& stage_;
  BurstReader bursts_;
  NodeAddress nextBurst_;
  std::uint64_t unreadKeys_;
};

}  // namespace joinsim::leapfrog
