#pragma once

#include <cstdint>
#include <vector>

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Moves forward through a stored trie, with a stream for each level. Use either advance() or
/// contains() on one cursor.
class TrieCursor {
 public:
  /// Each node examined takes `nodeCycles`.
  TrieCursor(Stage& stage, const StoredTrie& trie, Cycles nodeCycles);

  /// Moves to the next tuple, or to the first on the first call. Returns false if there is none.
  bool advance();
  KeyTuple tuple() const { return tuple_; }

  /// Tuples must be asked for in ascending order. The cursor seeks, so it reads little of a large
  /// trie.
  bool contains(KeyTuple wanted);

 private:
  struct Level {
    BurstReader bursts;
    std::span<const Key> burst = {};
    NodeAddress burstFirst = {};
    NodeAddress position = {};
    NodeAddress last = {};
    NodeAddress childStart = {};
  };

  TrieNode nodeAt(Level& level, NodeAddress address);
  void takeBurst(Level& level, NodeAddress address);
  void openNextLevel();
  bool step(std::size_t depth);
  void seek(std::size_t depth, Key wanted);
  void moveTo(std::size_t depth, NodeAddress position, const TrieNode& node);

  Stage& stage_;
  const Extent extent_;
  const Cycles nodeCycles_;
  std::vector<Level> levels_;
  std::size_t openLevels_ = 0;
  std::vector<Key> tuple_;
};

}  // namespace joinsim::leapfrog
