#include "modules/leapfrog/evaluator/trie_cursor.h"

#include <algorithm>

namespace joinsim::leapfrog {

TrieCursor::TrieCursor(Stage& stage, const StoredTrie& trie, Cycles nodeCycles)
    : stage_(stage),
      extent_(trie.extent),
      nodeCycles_(nodeCycles),
      levels_(trie.levelSizes.size(), Level{BurstReader(stage)}),
      tuple_(levels_.size()) {}

bool TrieCursor::advance() {
  if (levels_.empty()) return false;
  if (openLevels_ > 0) {
    std::size_t depth = levels_.size() - 1;
    for (; !step(depth); --depth) {
      if (depth == 0) return false;
    }
  }
  while (openLevels_ < levels_.size()) openNextLevel();
  return true;
}

bool TrieCursor::contains(KeyTuple wanted) {
  for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
    if (depth == openLevels_) openNextLevel();
    seek(depth, wanted[depth]);
    if (tuple_[depth] != wanted[depth]) return false;
  }
  return !levels_.empty();
}

void TrieCursor::openNextLevel() {
  Level& level = levels_[openLevels_];
  level.position = openLevels_ == 0 ? extent_.first : levels_[openLevels_ - 1].childStart;
  level.last = level.position + nodeAt(level, level.position).value;
  if (!step(openLevels_)) {
    moveTo(openLevels_, level.position, {});  // only a corrupt trie has an empty slice
  }
}

bool TrieCursor::step(std::size_t depth) {
  Level& level = levels_[depth];
  if (level.position == level.last) return false;
  moveTo(depth, level.position + 1, nodeAt(level, level.position + 1));
  return true;
}

// Moves to the first sibling that is at least `wanted`, or else to the last, by exponential and
// then binary search.
void TrieCursor::seek(std::size_t depth, Key wanted) {
  Level& level = levels_[depth];
  NodeAddress below = level.position;
  for (std::uint32_t stride = 1; tuple_[depth] < wanted && level.position != level.last;
       stride *= 2) {
    below = level.position;
    const NodeAddress probe = below + std::clamp(stride, 1U, level.last - below);
    moveTo(depth, probe, nodeAt(level, probe));
  }
  while (tuple_[depth] > wanted && level.position - below > 1) {
    const NodeAddress middle = below + (level.position - below) / 2;
    if (const TrieNode node = nodeAt(level, middle); node.value < wanted) {
      below = middle;
    } else {
      moveTo(depth, middle, node);
    }
  }
}

// A move closes the levels below.
void TrieCursor::moveTo(std::size_t depth, NodeAddress position, const TrieNode& node) {
  levels_[depth].position = position;
  levels_[depth].childStart = node.childStart;
  tuple_[depth] = node.value;
  openLevels_ = depth + 1;
}

TrieNode TrieCursor::nodeAt(Level& level, NodeAddress address) {
  if (address - level.burstFirst >= level.burst.size() / 2) takeBurst(level, address);
  stage_.spend(nodeCycles_);
  const std::size_t key = std::size_t{2} * (address - level.burstFirst);
  return {level.burst[key], NodeAddress(level.burst[key + 1])};
}

void TrieCursor::takeBurst(Level& level, NodeAddress address) {
  const unsigned nodes = stage_.burstNodes();
  level.burstFirst = NodeAddress(address.index() / nodes * nodes);
  level.burst = level.bursts.take(level.burstFirst);
  if (std::uint64_t{level.burstFirst - extent_.first} + nodes < extent_.nodes) {
    level.bursts.readAhead(level.burstFirst + nodes);
  }
}

}  // namespace joinsim::leapfrog
