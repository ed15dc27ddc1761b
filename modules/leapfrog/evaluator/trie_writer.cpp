#include "modules/leapfrog/evaluator/trie_writer.h"

#include <array>
#include <utility>

namespace joinsim::leapfrog {

TrieWriter::TrieWriter(Stage& stage, const std::vector<std::uint64_t>& levelSizes,
                       Cycles nodeCycles)
    : stage_(stage),
      nodeCycles_(nodeCycles),
      burstNodes_(stage.burstNodes()),
      last_(levelSizes.size()) {
  const std::vector<std::uint64_t> offsets = levelOffsets(levelSizes);
  trie_ = {stage.allocate(offsets.back()), std::vector<std::uint64_t>(levelSizes.size())};
  for (std::size_t depth = 0; depth < levelSizes.size(); ++depth) {
    const NodeAddress start = trie_.extent.first + static_cast<std::uint32_t>(offsets[depth]);
    levels_.push_back({std::vector<Key>(2 * burstNodes_), start, start, start, {}});
  }
}

void TrieWriter::add(KeyTuple tuple) {
  const bool isFirst = trie_.tuples() == 0;
  const std::size_t firstNew = isFirst ? 0 : firstDifference(tuple, last_);
  for (std::size_t depth = firstNew; depth < levels_.size(); ++depth) {
    Level& level = levels_[depth];
    if (isFirst || depth > firstNew) {
      if (!isFirst) closeSlice(level);
      level.header = level.next;
      append(level, {});
    }
    append(level,
           {tuple[depth], depth + 1 < levels_.size() ? levels_[depth + 1].next : NodeAddress()});
    last_[depth] = tuple[depth];
    ++trie_.levelSizes[depth];
  }
}

StoredTrie TrieWriter::finish() {
  for (Level& level : levels_) {
    closeSlice(level);
    if (level.next != level.burstFirst) flush(level);
  }
  return std::move(trie_);
}

StoredTrie TrieWriter::finishTrimmed() {
  const Extent taken = trie_.extent;
  const std::uint64_t block = stage_.blockNodes();
  const std::uint64_t used =
      trie_.tuples() == 0 ? 0 : (levels_.back().next - taken.first + block - 1) / block * block;
  trie_.extent.nodes = used;
  trie_.spareNodes = used == 0 ? 0 : used - (levels_.back().next - taken.first);
  StoredTrie trie = used == 0 ? StoredTrie() : finish();
  if (used < taken.nodes) {
    stage_.release({taken.first + static_cast<std::uint32_t>(used), taken.nodes - used});
  }
  return trie;
}

void TrieWriter::append(Level& level, TrieNode node) {
  stage_.spend(nodeCycles_);
  const std::size_t key = std::size_t{2} * (level.next - level.burstFirst);
  level.burst[key] = node.value;
  level.burst[key + 1] = node.childStart.index();
  level.next = level.next + 1;
  if ((level.next.index() & (burstNodes_ - 1)) == 0) flush(level);
}

// Writes are double-buffered, so this waits for the level's previous write to end.
void TrieWriter::flush(Level& level) {
  const auto keys = std::span(level.burst).first(std::size_t{2} * (level.next - level.burstFirst));
  stage_.waitFor(std::exchange(level.writtenAt, stage_.write(level.burstFirst, keys)));
  level.burstFirst = level.next;
}

void TrieWriter::closeSlice(Level& level) {
  std::array<Key, 2> header{level.next - level.header - 1, 0};
  const std::uint32_t place = level.header - level.burstFirst;
  if (place < level.next - level.burstFirst) {
    level.burst[std::size_t{2} * place] = header.front();
  } else {
    stage_.write(level.header, header);
  }
}

}  // namespace joinsim::leapfrog
