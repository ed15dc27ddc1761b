#include "platform/engines/leapfrog/memory_image.h"

#include <algorithm>
#include <cstring>
#include <set>
#include <span>

namespace joinsim::leapfrog {
namespace {

std::vector<std::uint64_t> levelSizesOf(const Tuples& sorted) {
  std::vector<std::uint64_t> sizes(sorted.arity());
  for (std::size_t row = 0; row < sorted.size(); ++row) {
    for (auto level = sorted.firstNewColumn(row); level < sorted.arity(); ++level) ++sizes[level];
  }
  return sizes;
}

/// `nodes` start at the trie's root, and are zero.
void layOut(const Tuples& sorted, const StoredTrie& trie, std::span<TrieNode> nodes) {
  std::vector<std::uint64_t> nextFree = levelOffsets(trie.levelSizes);
  std::vector<std::uint64_t> headers(sorted.arity());
  headers[0] = nextFree[0]++;
  for (std::size_t row = 0; row < sorted.size(); ++row) {
    for (auto level = sorted.firstNewColumn(row); level < headers.size(); ++level) {
      ++nodes[headers[level]].value;
      TrieNode& node = nodes[nextFree[level]++];
      node.value = sorted[row][level];
      if (level + 1 == headers.size()) break;
      headers[level + 1] = nextFree[level + 1]++;
      node.childStart = trie.extent.first + static_cast<std::uint32_t>(headers[level + 1]);
    }
  }
}

}  // namespace

MemoryImage::MemoryImage(const Program& program, const JoinPlan& plan, PageSize pageSize,
                         std::uint64_t capacity, bool buildsTries)
    : capacity_(capacity) {
  // Reserve generously: untouched room costs no memory, and growing the vector would hold two
  // copies.
  std::uint64_t most = 0;
  for (const TriePlan& trie : plan.tries) {
    most += program.relations[trie.relation].facts.size() * trie.columns.size() + pageSize.nodes();
  }
  nodes_.reserve(std::min(most, capacity));
  std::set<unsigned> unsorted;
  for (const TriePlan& trie : plan.tries) {
    const Tuples& facts = program.relations[trie.relation].facts;
    if (buildsTries) {
      facts.withProjection(trie.columns,
                           [&](const Tuples& sorted) { addTrie(sorted, pageSize.nodes()); });
      continue;
    }
    tries_.emplace_back();
    if (facts.size() > 0 && unsorted.insert(trie.relation).second) {
      addUnsorted(trie.relation, facts, pageSize.nodes());
    }
  }
}

Extent MemoryImage::take(std::uint64_t nodes, std::uint64_t pageNodes) {
  const Extent extent{NodeAddress(static_cast<std::uint32_t>(size_)),
                      (nodes + pageNodes - 1) / pageNodes * pageNodes};
  size_ += extent.nodes;
  if (fits()) nodes_.resize(size_);
  return extent;
}

// Loading has sorted the facts, so shuffle them again.
void MemoryImage::addUnsorted(unsigned relation, const Tuples& facts, std::uint64_t pageNodes) {
  const Extent extent = take((facts.values().size() + 1) / 2, pageNodes);
  unsortedFacts_.push_back({relation, extent, facts.size()});
  if (!fits()) return;
  const Tuples rows = facts.shuffled();
  std::memcpy(std::as_writable_bytes(std::span(nodes_)).data() + byteAddress(extent.first),
              rows.values().data(), rows.values().size_bytes());
}

void MemoryImage::addTrie(const Tuples& sorted, std::uint64_t pageNodes) {
  StoredTrie& trie = tries_.emplace_back();
  if (sorted.size() == 0) return;
  trie.levelSizes = levelSizesOf(sorted);
  trie.extent = take(levelOffsets(trie.levelSizes).back(), pageNodes);
  if (fits()) layOut(sorted, trie, std::span(nodes_).subspan(trie.extent.first.index()));
}

std::vector<TrieNode> trieOf(const Tuples& sorted, NodeAddress root) {
  if (sorted.size() == 0) return {TrieNode()};
  StoredTrie trie;
  trie.levelSizes = levelSizesOf(sorted);
  trie.extent.first = root;
  std::vector<TrieNode> nodes(levelOffsets(trie.levelSizes).back());
  layOut(sorted, trie, nodes);
  return nodes;
}

}  // namespace joinsim::leapfrog
