#pragma once

#include <vector>

#include "modules/gpulog/kernels/sorted_index.h"
#include "platform/engines/gpulog/native/row_stream.h"

namespace joinsim::gpulog {

/// The host's copy of an index that a join probes.
class InnerRows {
 public:
  /// Each of `entries` is a row, and then its number in the device's data array. A key is the first
  /// `keyLength` columns of `order`.
  InnerRows(std::span<const Value> entries, const ColumnList& order, std::size_t keyLength);

  const ColumnList& order() const { return order_; }
  std::size_t keyLength() const { return keyLength_; }
  std::size_t stride() const { return order_.size() + 1; }
  /// The sorted entries, each with its columns in order().
  std::span<const Value> entries() const { return entries_; }
  /// `count` rows in sorted order from row `first` on, each with its columns in the relation's own
  /// order.
  std::vector<Value> rowsFrom(std::size_t first, std::size_t count) const;
  /// The entries that start with `key`.
  std::span<const Value> find(const Value* key) const;

 private:
  /// The entries of one key. A slot with a count of 0 is free.
  struct Slot {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
  };

  std::size_t slotOf(const Value* key) const;

  const ColumnList order_;
  const std::size_t keyLength_;
  std::vector<Value> entries_;
  std::vector<Slot> slots_;
};

}  // namespace joinsim::gpulog
