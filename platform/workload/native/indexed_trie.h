#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "platform/workload/relations/trie.h"

namespace joinsim::native {

/// A Trie with a table that finds a value of its root in about one step, as adjacency arrays find a
/// node.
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
  int shift_ = 0;                      ///< a bucket spans 2 to this power of values
  std::vector<std::uint32_t> starts_;  ///< of each bucket, of an empty one after them, and its end
};

}  // namespace joinsim::native
