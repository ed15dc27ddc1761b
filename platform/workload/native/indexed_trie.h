#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "platform/workload/relations/trie.h"

namespace joinsim::native {

/// A Trie with a lookup table over its root level. The table finds a value in about one step, as an
/// adjacency array finds a node.
class IndexedTrie : public Trie {
 public:
  explicit IndexedTrie(const Tuples& sorted);

  /// The place of the first root value that is at least `value`.
  std::uint32_t lowerBound(Value value) const {
    if (value <= lowest_) return 0;
    const std::size_t bucket =
        std::min<std::size_t>((value - lowest_) >> shift_, starts_.size() - 2);
    if (shift_ == 0) return starts_[bucket];
    const Value* root = levels.front().values.data();
    return static_cast<std::uint32_t>(
        std::lower_bound(root + starts_[bucket], root + starts_[bucket + 1], value) - root);
  }

 private:
  Value lowest_ = 0;
  int shift_ = 0;  ///< a bucket spans 2^shift_ values
  /// Where each bucket starts in the root level; an empty bucket and the end follow.
  std::vector<std::uint32_t> starts_;
};

}  // namespace joinsim::native
