#include "modules/gpulog/kernels/hash_table.h"

#include <numeric>

#include "modules/base/hash.h"

namespace joinsim::gpulog {

void HashTable::Config::declare(Parameters& parameters) {
  parameters.add("load_percent", loadPercent, "%", {1, 99},
                 "Load factor of the hash tables through which a join finds a relation's rows");
  parameters.add("hash_bits", hashBits, "bits", {0, 32},
                 "Bits of a key's hash that the hash tables use. With fewer, more keys collide");
}

void HashTable::hash(Warp& warp, const SortedIndex& sorted, std::span<const Value> rows, Mask lanes,
                     PerLane& hashes, PerLane& slots) const {
  constexpr unsigned kInstructionsPerColumn = 8;
  warp.execute(kInstructionsPerColumn * length_, lanes);
  forEachLane(lanes, [&](unsigned lane) {
    std::uint64_t hash = 0;
    for (const unsigned column : sorted.columns.first(length_)) {
      hash = hashStep(hash, rows[lane * sorted.data.width + column]);
    }
    hashes[lane] = static_cast<Value>(hash << (32 - config_.hashBits));
    slots[lane] = static_cast<Value>(hashes[lane] * slots_.size >> 32);
  });
}

void HashTable::moveOn(Warp& warp, PerLane& slots, Mask lanes) const {
  constexpr unsigned kInstructionsPerProbe = 5;
  warp.execute(kInstructionsPerProbe, lanes);
  forEachLane(lanes, [&](unsigned lane) {
    slots[lane] = slots[lane] + 1 == slots_.size ? 0 : slots[lane] + 1;
  });
}

Routine HashTable::insert(Warp& warp, const SortedIndex& sorted, std::uint64_t first,
                          std::span<const Value> rows, Mask lanes, Mask inserting) const {
  PerLane hashes{};
  PerLane slots{};
  Slots entries{};
  hash(warp, sorted, rows, lanes, hashes, slots);
  // Unlike loads, atomics are not coalesced, so each lane makes an access of its own.
  forEachLane(lanes & ~inserting,
              [&](unsigned lane) { warp.gather(slots_, slots, bitOf(lane), entries); });
  forEachLane(inserting, [&](unsigned lane) {
    entries[2 * lane] = hashes[lane];
    entries[2 * lane + 1] = static_cast<Value>(first + lane + 1);
  });
  while (inserting != 0) {
    const Mask placed = warp.claim(slots_, slots, inserting, entries);
    co_await warp.arrival();
    moveOn(warp, slots, inserting);
    inserting &= ~placed;
  }
}

void HashTable::build(Gpu& gpu, const SortedIndex& sorted) {
  slots_ = {};
  const Selection keys = firstOfEachKey(gpu, sorted, length_);
  slots_ = gpu.allocate(slotsFor(keys.size), 2);
  clear(gpu, slots_);
  gpu.launch(keys.items, {},
             [&](Warp& warp, std::uint64_t first, std::size_t /*count*/) -> Routine {
               Mask lanes = 0;
               warp.load(keys.masks, first / kLanes, std::span(&lanes, 1));
               co_await warp.arrival();
               if (lanes == 0) co_return;

               PerLane places{};
               std::iota(places.begin(), places.end(), static_cast<Value>(first));
               std::vector<Value> rows(kLanes * sorted.data.width);
               co_await sorted.loadRows(warp, places, lanes, rows);
               co_await insert(warp, sorted, first, rows, lanes, lanes);
             });
}

void HashTable::insertEachRow(Gpu& gpu, const SortedIndex& sorted) const {
  gpu.launch(sorted.index.size, {},
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               Mask inserting = firstLanes(count);
               std::vector<Value> rows;
               co_await sorted.keepFirstOfEachKey(warp, first, length_, inserting, rows);
               co_await insert(warp, sorted, first, rows, firstLanes(count), inserting);
             });
}

Routine HashTable::find(Warp& warp, const SortedIndex& sorted, std::span<const Value> sought,
                        Mask& lanes, PerLane& places, std::span<Value> rows) const {
  if (lanes == 0) co_return;
  const std::size_t width = sorted.data.width;
  PerLane hashes{};
  PerLane slots{};
  Slots entries{};
  hash(warp, sorted, sought, lanes, hashes, slots);
  for (Mask unsure = std::exchange(lanes, 0); unsure != 0; unsure &= ~lanes) {
    // The lanes reconverge when each has reached its hash or an empty slot.
    for (Mask probing = unsure; probing != 0;) {
      warp.gather(slots_, slots, probing, entries);
      co_await warp.arrival();
      moveOn(warp, slots, probing);
      unsure &= ~ballot(probing, [&](unsigned lane) { return entries[2 * lane + 1] == 0; });
      probing = ballot(probing & unsure,
                       [&](unsigned lane) { return entries[2 * lane] != hashes[lane]; });
    }
    forEachLane(unsure, [&](unsigned lane) { places[lane] = entries[2 * lane + 1] - 1; });
    co_await sorted.loadRows(warp, places, unsure, rows);
    lanes |= ballot(unsure, [&](unsigned lane) {
      return std::is_eq(sorted.compare(&rows[lane * width], &sought[lane * width], length_));
    });
  }
}

}  // namespace joinsim::gpulog
