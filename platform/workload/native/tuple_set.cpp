#include "platform/workload/native/tuple_set.h"

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>
#include <utility>

#include "platform/workload/relations/fingerprint.h"

namespace joinsim::native {

inline bool TupleSet::add(const Value* tuple, std::uint64_t hash) {
  const Value wanted = static_cast<Value>(hash >> 32) | 1;
  for (std::uint64_t probe = hash;;) {
    Value* const slot = &slots_[firstSlotOf(probe)];
    const std::atomic_ref mark(*slot);
    Value found = mark.load(std::memory_order_acquire);
    if (found == wanted) {
      Value difference = 0;
      for (std::size_t column = 0; column < arity_; ++column) {
        difference |= slot[1 + column] ^ tuple[column];
      }
      if (difference == 0) return false;
    } else if (found == kEmpty || found == kBeingWritten) {
      if (found == kBeingWritten || !mark.compare_exchange_weak(found, kBeingWritten)) continue;
      std::copy_n(tuple, arity_, slot + 1);
      mark.store(wanted, std::memory_order_release);
      return true;
    }
    ++probe;
  }
}

// Works in batches, so that the cache misses on a batch's slots overlap.
void TupleSet::addNew(std::span<const Value> rows, Tuples& added) {
  const std::size_t count = rows.size() / arity_;
  const std::size_t before = added.size();
  const std::size_t most = reserved_ += count;
  std::shared_lock lock(growth_);
  if (2 * most > mask_) {
    lock.unlock();
    growFor(most);
    lock.lock();
  }
  std::array<std::uint64_t, 32> hashes{};
  for (std::size_t first = 0; first < count; first += hashes.size()) {
    const std::size_t batch = std::min(hashes.size(), count - first);
    for (std::size_t row = 0; row < batch; ++row) {
      hashes[row] = TupleHash::of(rows.subspan((first + row) * arity_, arity_)).result();
      __builtin_prefetch(&slots_[firstSlotOf(hashes[row])]);
    }
    for (std::size_t row = 0; row < batch; ++row) {
      const Value* tuple = &rows[(first + row) * arity_];
      if (add(tuple, hashes[row])) added.add({tuple, arity_});
    }
  }
  reserved_ -= count - (added.size() - before);
}

void TupleSet::growFor(std::size_t tuples) {
  const std::unique_lock lock(growth_);
  if (2 * tuples <= mask_) return;
  mask_ = std::bit_ceil(2 * tuples + 1) - 1;
  const std::vector<Value> old =
      std::exchange(slots_, std::vector<Value>((mask_ + 1) * (arity_ + 1)));
  for (std::size_t from = 0; from < old.size(); from += arity_ + 1) {
    if (old[from] == kEmpty) continue;
    std::uint64_t probe = TupleHash::of({&old[from + 1], arity_}).result();
    while (slots_[firstSlotOf(probe)] != kEmpty) ++probe;
    std::copy_n(&old[from], arity_ + 1, &slots_[firstSlotOf(probe)]);
  }
}

}  // namespace joinsim::native
