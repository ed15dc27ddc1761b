#include "platform/engines/gpulog/native/row_bitmap.h"

#include <algorithm>
#include <utility>

#include "modules/base/row_sort.h"
#include "platform/support/huge_pages.h"
#include "platform/workload/relations/fingerprint.h"

namespace joinsim::gpulog {
namespace {

std::uint64_t hashOfKey(const Value* bundle, std::size_t width) {
  return TupleHash::of({bundle, width}).result();
}

}  // namespace

template <class Width>
Value* RowBitmap::Shard::slotOf(const Value* bundle, std::uint64_t hash, Width width) {
  Value* const end = slots.data() + slots.size();
  Value* slot = &slots[homeOf(hash) * (width + 1)];
  while (slot[width] != 0 && !isSameKey(slot, bundle, width)) {
    slot += width + 1;
    if (slot == end) slot = slots.data();
  }
  return slot;
}

template <class Width>
void RowBitmap::Shard::resize(std::size_t newCapacity, Width width) {
  capacity = newCapacity;
  const Bundles old = std::exchange(slots, reservedInHugePages<Value>(capacity * (width + 1)));
  slots.resize(capacity * (width + 1));
  for (std::size_t at = 0; at < old.size(); at += width + 1) {
    const Value* const bundle = &old[at];
    if (bundle[width] == 0) continue;
    std::copy_n(bundle, width + 1, slotOf(bundle, hashOfKey(bundle, width), width));
  }
}

RowBitmap::RowBitmap(std::size_t width, std::uint64_t expectedBundles) : width_(width) {
  constexpr std::size_t kLeastSlots = 8;
  for (Shard& shard : shards_) {
    shard.resize(kLeastSlots + 3 * expectedBundles / shards_.size(), width);
  }
}

void RowBitmap::add(std::span<const Value> bundles, Bundles* added) {
  withWidth(width_, [&](auto width) { add(bundles, added, width); });
}

// Nearly every lookup misses the host's cache, so its first slots are fetched some lookups ahead.
template <class Width>
void RowBitmap::add(std::span<const Value> bundles, Bundles* added, Width width) {
  constexpr std::size_t kAhead = 16;
  const std::size_t count = bundles.size() / (width + 1);
  std::array<std::uint64_t, kAhead> hashes{};
  for (std::size_t next = 0; next < count + kAhead; ++next) {
    const std::uint64_t hash = hashes[next % kAhead];
    if (next < count) {
      const std::uint64_t later = hashes[next % kAhead] =
          hashOfKey(&bundles[next * (width + 1)], width);
      const Shard& shard = shardOf(later);
      const std::size_t home = shard.homeOf(later);
      __builtin_prefetch(&shard.slots[home * (width + 1)]);
      __builtin_prefetch(&shard.slots[std::min(home + 3, shard.capacity - 1) * (width + 1)]);
    }
    if (next < kAhead) continue;
    const Value* const bundle = &bundles[(next - kAhead) * (width + 1)];
    Shard& shard = shardOf(hash);
    Value* const slot = shard.slotOf(bundle, hash, width);
    const Value before = slot[width];
    for (std::size_t column = 0; column < width; ++column) slot[column] = bundle[column];
    slot[width] = before | bundle[width];
    if (added != nullptr && slot[width] != before) {
      for (std::size_t column = 0; column < width; ++column) added->push_back(bundle[column]);
      added->push_back(bundle[width] & ~before);
    }
    shard.used += before == 0 ? 1 : 0;
    if (3 * shard.used > 2 * shard.capacity) shard.resize(shard.capacity * 3 / 2, width);
  }
}

void RowBitmap::read(const std::function<void(std::span<const Value>)>& sink) const {
  constexpr std::size_t kBatchSlots = 2048;
  Bundles held(kBatchSlots * (width_ + 1));
  withWidth(width_, [&](auto width) {
    for (const Shard& shard : shards_) {
      for (std::size_t first = 0; first < shard.capacity; first += kBatchSlots) {
        Value* end = held.data();
        for (std::size_t slot = first; slot < std::min(first + kBatchSlots, shard.capacity);
             ++slot) {
          const Value* const bundle = &shard.slots[slot * (width + 1)];
          for (std::size_t value = 0; value <= width; ++value) end[value] = bundle[value];
          end += bundle[width] != 0 ? width + 1 : 0;
        }
        sink({held.data(), end});
      }
    }
  });
}

Bundles RowBitmap::bundles() const {
  std::size_t used = 0;
  for (const Shard& shard : shards_) used += shard.used;
  Bundles all = reservedInHugePages<Value>(used * (width_ + 1));
  read([&](std::span<const Value> part) { all.insert(all.end(), part.begin(), part.end()); });
  return all;
}

}  // namespace joinsim::gpulog
