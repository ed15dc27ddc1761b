#pragma once

#include <array>

#include "platform/engines/gpulog/native/packed_rows.h"

namespace joinsim::gpulog {

/// A set of rows that can grow: a hash table of bundles. The transitive closure of a real graph
/// takes only a few bytes a row.
class RowBitmap {
 public:
  explicit RowBitmap(std::size_t width, std::uint64_t expectedBundles = 0);

  /// Adds rows to the set. The rows that are new to it are also appended to `added`, if that is
  /// given.
  void add(std::span<const Value> bundles, Bundles* added = nullptr);

  /// Gives all bundles to `sink`, in batches and in no order.
  void read(const std::function<void(std::span<const Value> bundles)>& sink) const;
  Bundles bundles() const;

 private:
  /// A part of the table. Each shard grows separately, so that growing never needs two copies of
  /// the whole set.
  struct Shard {
    Bundles slots;  ///< a slot is empty while its mask is 0
    std::size_t capacity = 0;
    std::size_t used = 0;

    /// Where the search for a key starts, counted in slots.
    std::size_t homeOf(std::uint64_t hash) const { return (hash >> 32) * capacity >> 32; }
    /// The slot that has the bundle's key, or else an empty one.
    template <class Width>
    Value* slotOf(const Value* bundle, std::uint64_t hash, Width width);
    template <class Width>
    void resize(std::size_t newCapacity, Width width);
  };

  template <class Width>
  void add(std::span<const Value> bundles, Bundles* added, Width width);
  Shard& shardOf(std::uint64_t hash) { return shards_[hash % shards_.size()]; }

  const std::size_t width_;
  std::array<Shard, 8> shards_;
};

}  // namespace joinsim::gpulog
