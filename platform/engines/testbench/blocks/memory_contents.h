#pragma once

#include <joinsim/block_data.h>
#include <map>
#include <span>
#include <vector>

#include "platform/scenario/section.h"

namespace joinsim::testbench {

inline constexpr Range kAnyWord{0, 0xFFFF'FFFF};

/// A list of keys or addresses. Empty if it is not given.
std::vector<std::uint32_t> wordsIn(const Section& list);

/// The tries that testbench.memory lays out.
class MemoryContents {
 public:
  /// A memory of `capacity` nodes.
  MemoryContents(const Section& section, std::uint64_t capacity);

  /// The nodes of each trie, by the address of its root.
  const std::map<blocks::Address, std::vector<blocks::Node>>& tries() const { return tries_; }

  /// Refuses `header` unless a slice starts there that has at least `levels` levels, its own
  /// included.
  void requireSlice(const Section& blamed, blocks::Address header, std::size_t levels = 1) const;

 private:
  void addTrie(const Section& section, std::uint64_t capacity);
  void noteSlices(blocks::Address root, blocks::Address header, std::size_t levels);

  std::map<blocks::Address, std::vector<blocks::Node>> tries_;
  std::map<blocks::Address, std::size_t> levelsAt_;  ///< by the header of each slice
};

}  // namespace joinsim::testbench
