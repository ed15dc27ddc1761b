#pragma once

#include <cstdint>
#include <vector>

#include "modules/leapfrog/evaluator/sorted_run.h"

namespace joinsim::leapfrog {

/// Writes a trie, with a stream for each level.
///
/// A header is written before the length of its slice is known. If its burst has left by then, the
/// length costs a read-modify-write.
class TrieWriter {
 public:
  /// Takes memory for at most `levelSizes` values on each level. Each node takes `nodeCycles`.
  TrieWriter(Stage& stage, const std::vector<std::uint64_t>& levelSizes, Cycles nodeCycles);

  /// Tuples come in strictly ascending order.
  void add(KeyTuple tuple);
  /// Ends a trie that has at least one tuple.
  StoredTrie finish();
  /// Ends a trie that may be empty, and frees the blocks after its last node.
  StoredTrie finishTrimmed();

 private:
  struct Level {
    std::vector<Key> burst;
    NodeAddress burstFirst;
    NodeAddress next;
    NodeAddress header;
    Cycles writtenAt;
  };

  void append(Level& level, TrieNode node);
  void flush(Level& level);
  void closeSlice(Level& level);

  Stage& stage_;
  const Cycles nodeCycles_;
  const unsigned burstNodes_;
  StoredTrie trie_;
  std::vector<Level> levels_;
  std::vector<Key> last_;
};

}  // namespace joinsim::leapfrog
