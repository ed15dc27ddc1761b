#pragma once

#include <cstdint>
#include <vector>

#include "modules/leapfrog/evaluator/compiled_program.h"
#include "platform/workload/datalog/planner.h"

namespace joinsim::leapfrog {

/// The nodes of one trie, for a memory in which they start at `root`.
std::vector<TrieNode> trieOf(const Tuples& sorted, NodeAddress root);

/// The initial contents of global memory. The facts are tries, each starting on a page and laid out
/// a level at a time, as in the thesis's Figure 3.1. Or they are unsorted rows, from which the
/// evaluator builds the tries.
class MemoryImage {
 public:
  MemoryImage() = default;
  /// Builds the tries of a plan, or without `buildsTries` stores unsorted rows. Beyond `capacity`
  /// nodes, it only counts the size and stores nothing.
  MemoryImage(const Program& program, const JoinPlan& plan, PageSize pageSize,
              std::uint64_t capacity, bool buildsTries = true);

  const std::vector<StoredTrie>& tries() const { return tries_; }
  const std::vector<UnsortedFacts>& unsortedFacts() const { return unsortedFacts_; }
  /// In nodes, up to the end of the last page.
  std::uint64_t size() const { return size_; }
  bool fits() const { return size_ <= capacity_; }
  const std::vector<TrieNode>& nodes() const { return nodes_; }

 private:
  void addTrie(const Tuples& sorted, std::uint64_t pageNodes);
  void addUnsorted(unsigned relation, const Tuples& facts, std::uint64_t pageNodes);
  Extent take(std::uint64_t nodes, std::uint64_t pageNodes);

  std::uint64_t capacity_ = 0;
  std::uint64_t size_ = 0;
  std::vector<StoredTrie> tries_;
  std::vector<UnsortedFacts> unsortedFacts_;
  std::vector<TrieNode> nodes_;
};

}  // namespace joinsim::leapfrog
