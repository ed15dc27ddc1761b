#include "platform/workload/relations/trie.h"

namespace joinsim {

Trie::Trie(const Tuples& sorted) : levels(sorted.arity()) {
  const auto markChildren = [this](std::size_t level) {
    if (level + 1 == levels.size()) return;
    levels[level].childStarts.push_back(
        static_cast<std::uint32_t>(levels[level + 1].values.size()));
  };
  levels.back().values.reserve(sorted.size());
  for (std::size_t row = 0; row < sorted.size(); ++row) {
    for (std::size_t level = sorted.firstNewColumn(row); level < levels.size(); ++level) {
      levels[level].values.push_back(sorted[row][level]);
      markChildren(level);
    }
  }
  for (std::size_t level = 0; level < levels.size(); ++level) markChildren(level);
}

}  // namespace joinsim
