#pragma once

#include <cstdint>
#include <vector>

#include "platform/workload/native/indexed_trie.h"

namespace joinsim::native {

/// One column order of a relation that grows. A trie cannot grow in place, so new tuples go to a
/// small one. That joins the large one once rebuilding it has cost as much as rebuilding that
/// would.
class TieredTrie {
 public:
  explicit TieredTrie(std::size_t arity) : large_(arity), small_(arity) {}

  /// `sorted` must have none of its tuples yet.
  void add(const Tuples& sorted);

  /// Those that are not empty.
  std::vector<const IndexedTrie*> tiers() const;

 private:
  struct Tier {
    explicit Tier(std::size_t arity) : tuples(arity), trie(tuples) {}
    void add(const Tuples& sorted);

    Tuples tuples;
    IndexedTrie trie;
  };

  Tier large_;
  Tier small_;
  std::uint64_t rebuilt_ = 0;  ///< tuples of the small one, since it was last empty
};

}  // namespace joinsim::native
