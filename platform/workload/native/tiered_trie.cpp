#include "platform/workload/native/tiered_trie.h"

#include <algorithm>

namespace joinsim::native {

void TieredTrie::Tier::add(const Tuples& sorted) {
  Tuples both(tuples.arity());
  std::size_t old = 0;
  for (std::size_t row = 0; row < sorted.size(); ++row) {
    for (; old < tuples.size() && std::ranges::lexicographical_compare(tuples[old], sorted[row]);
         ++old) {
      both.add(tuples[old]);
    }
    both.add(sorted[row]);
  }
  for (; old < tuples.size(); ++old) both.add(tuples[old]);
  tuples = std::move(both);
  trie = IndexedTrie(tuples);
}

void TieredTrie::add(const Tuples& sorted) {
  if (sorted.size() == 0) return;
  small_.add(sorted);
  rebuilt_ += small_.tuples.size();
  if (rebuilt_ < large_.tuples.size()) return;
  large_.add(small_.tuples);
  small_ = Tier(sorted.arity());
  rebuilt_ = 0;
}

std::vector<const IndexedTrie*> TieredTrie::tiers() const {
  std::vector<const IndexedTrie*> tries;
  for (const Tier* tier : {&large_, &small_}) {
    if (tier->tuples.size() > 0) tries.push_back(&tier->trie);
  }
  return tries;
}

}  // namespace joinsim::native
