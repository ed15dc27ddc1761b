#include "platform/workload/native/indexed_trie.h"

#include <numeric>

namespace joinsim::native {

IndexedTrie::IndexedTrie(const Tuples& sorted) : Trie(sorted) {
  constexpr std::uint64_t kMostBucketsPerValue = 4;
  const std::vector<Value>& root = levels.front().values;
  lowest_ = root.empty() ? 0 : root.front();
  const std::uint64_t span = root.empty() ? 0 : root.back() - lowest_;
  while (span >> shift_ > kMostBucketsPerValue * root.size()) ++shift_;
  starts_.resize((span >> shift_) + 3);
  for (const Value value : root) ++starts_[((value - lowest_) >> shift_) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

}  // namespace joinsim::native
