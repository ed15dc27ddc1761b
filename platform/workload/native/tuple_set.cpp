#include "platform/workload/native/tuple_set.h"

#include <algorithm>
#include <array>
#include <utility>

#include "platform/workload/relations/fingerprint.h"

namespace joinsim::native {

inline std::size_t TupleSet::slotOf(const Value* tuple, std::uint64_t hash) const {
  for (std::uint64_t probe = hash;; ++probe) {
    const std::size_t slot = firstSlotOf(probe);
    if (slots_[slot] == 0) return slot;
    if (slots_[slot] != markOf(hash)) continue;
    Value difference = 0;
    for (std::size_t column = 0; column < arity_; ++column) {
      difference |= slots_[slot + 1 + column] ^ tuple[column];
    }
    if (difference == 0) return slot;
  }
}

inline void TupleSet::put(std::size_t slot, const Value* tuple, std::uint64_t hash) {
  slots_[slot] = markOf(hash);
  std::copy_n(tuple, arity_, &slots_[slot + 1]);
}

// The slots of a batch of rows are fetched side by side.
void TupleSet::addNew(std::span<const Value> rows, Tuples& added, const TupleSet* known) {
  const TupleSet& askedFirst = known != nullptr ? *known : *this;
  std::array<std::uint64_t, 32> hashes{};
  for (std::size_t left = rows.size() / arity_; left > 0;) {
    const std::size_t batch = std::min(hashes.size(), left);
    for (std::size_t row = 0; row < batch; ++row) {
      hashes[row] = TupleHash::of(rows.subspan(row * arity_, arity_)).result();
      __builtin_prefetch(&askedFirst.slots_[askedFirst.firstSlotOf(hashes[row])]);
    }
    for (std::size_t row = 0; row < batch; ++row) {
      const Value* tuple = &rows[row * arity_];
      if (known != nullptr && known->slots_[known->slotOf(tuple, hashes[row])] != 0) continue;
      const std::size_t slot = slotOf(tuple, hashes[row]);
      if (slots_[slot] != 0) continue;
      put(slot, tuple, hashes[row]);
      added.add({tuple, arity_});
      if (2 * ++size_ > mask_) grow();
    }
    rows = rows.subspan(batch * arity_);
    left -= batch;
  }
}

void TupleSet::grow() {
  const std::vector<Value> old = std::exchange(slots_, std::vector<Value>(2 * slots_.size()));
  mask_ = 2 * mask_ + 1;
  for (std::size_t slot = 0; slot < old.size(); slot += arity_ + 1) {
    if (old[slot] == 0) continue;
    const Value* tuple = &old[slot + 1];
    const std::uint64_t hash = TupleHash::of({tuple, arity_}).result();
    put(slotOf(tuple, hash), tuple, hash);
  }
}

}  // namespace joinsim::native
