#pragma once

#include "modules/gpulog/kernels/sorted_index.h"

namespace joinsim::gpulog {

/// The third tier of a HISA: from the hash of a key to its first place in a sorted index, by open
/// addressing with linear probing.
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
  /// With a slot for each key, of which only the first row is inserted.
  void build(Gpu& gpu, const SortedIndex& sorted);

  // The authors' way, in which the table is sized by the rows and every row probes it:
  /// The shape of the table for so many rows.
  Rows shapeFor(std::uint64_t rows) const {
    return {.width = 2, .size = slotsFor(rows), .valueWords = kWide};
  }
  void setSlots(Buffer slots) { slots_ = std::move(slots); }
  const Rows& slots() const { return slots_; }
  /// Into cleared slots.
  void insertEachRow(Gpu& gpu, const SortedIndex& sorted) const;

  /// Each lane has a key, in the columns of a row of `sought`. Narrows `lanes` to those whose key
  /// is there, and gives each its first place and that row.
  Routine find(Warp& warp, const SortedIndex& sorted, std::span<const Value> sought, Mask& lanes,
               PerLane& places, std::span<Value> rows) const;

 private:
  /// A slot is a hash, and a place plus one. It is empty while that is 0.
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
