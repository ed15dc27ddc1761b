#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "platform/workload/relations/tuples.h"

namespace joinsim {

/// A set of tuples as sorted arrays, one for each column. For two columns this is a graph's
/// compressed sparse rows.
struct Trie {
  struct Level {
    std::vector<Value> values;
    /// Where the children of each value start, in the next level, followed by the end of that
    /// level. Empty for the last level.
    std::vector<std::uint32_t> childStarts;
  };

  explicit Trie(const Tuples& sorted);

  std::size_t tuples() const { return levels.back().values.size(); }

  std::vector<Level> levels;
};

}  // namespace joinsim
