#pragma once

#include "modules/gpulog/kernels/sorted_index.h"

namespace joinsim::gpulog {

/// A hash table that maps a key to its first position in a sorted index, by open addressing with
/// linear probing. It is the third tier of a hash-indexed sorted array (HISA).
///
/// The paper's table tells keys apart by their hashes alone. Here each key has a slot of its own,
/// and a lookup compares the key itself, so a collision costs time and never a tuple.
class HashTable {
 public:
  struct Config {
    unsigned loadPercent = 80;
    unsigned hashBits = 32;

    void declare(Parameters& parameters);
  };

  /// A key is the first `length` columns of the index.
  HashTable(const Config& config, std::size_t length) : config_(config), length_(length) {}

  std::size_t length() const { return length_; }
  /// Builds a table that is sized by the number of keys, and inserts only the first row of each
  /// key.
  void build(Gpu& gpu, const SortedIndex& sorted);

  // For the published kernels, which size the table by the number of rows, and probe it for every
  // row:
  /// The shape of the table for so many rows.
  Rows shapeFor(std::uint64_t rows) const {
    return {.width = 2, .size = slotsFor(rows), .valueWords = kWide};
  }
  void setSlots(Buffer slots) { slots_ = std::move(slots); }
  const Rows& slots() const { return slots_; }
  /// The slots must have been cleared.
  void insertEachRow(Gpu& gpu, const SortedIndex& sorted) const;

  /// Looks up one key in each lane, given in the key columns of that lane's row of `sought`. Keeps
  /// in `lanes` only those that find their key, and gives each of them the key's first position in
  /// `places` and that row in `rows`.
  Routine find(Warp& warp, const SortedIndex& sorted, std::span<const Value> sought, Mask& lanes,
               PerLane& places, std::span<Value> rows) const;

 private:
  /// A slot holds a hash, and a position plus one. The second word of an empty slot is 0.
  using Slots = std::array<Value, 2 * kLanes>;

  std::uint64_t slotsFor(std::uint64_t entries) const {
    return entries * 100 / config_.loadPercent + 1;
  }
  /// Lane 0 has the row at place `first`. The `inserting` lanes take a slot, and the others of
  /// `lanes` only look at one.
  Routine insert(Warp& warp, const SortedIndex& sorted, std::uint64_t first,
                 std::span<const Value> rows, Mask lanes, Mask inserting) const;
  /// Gives each lane the hash of its row, and the slot at which it starts.
  void hash(Warp& warp, const SortedIndex& sorted, std::span<const Value> rows, Mask lanes,
            PerLane& hashes, PerLane& slots) const;
  void moveOn(Warp& warp, PerLane& slots, Mask lanes) const;

  Config config_;
  std::size_t length_;
  Buffer slots_;
};

}  // namespace joinsim::gpulog
