#pragma once

#include <cstdint>
#include <vector>

#include "platform/workload/native/indexed_trie.h"

namespace joinsim::native {

/// A trie of a growing relation, kept in two tiers. A trie cannot grow in place, so new tuples go
/// to the small tier, which is rebuilt each time. The small tier is merged into the large one once
/// those rebuilds have cost as much as one rebuild of the large tier.
class TieredTrie {
 public:
  explicit TieredTrie(std::size_t arity) : large_(arity), small_(arity) {}

  /// `sorted` must hold only tuples that are not in the trie yet.
  void add(const Tuples& sorted);

  /// The tiers that are not empty.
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
  std::uint64_t rebuilt_ = 0;  ///< tuples rebuilt in the small tier since it was last empty
};

}  // namespace joinsim::native
