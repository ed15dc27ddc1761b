#pragma once

#include <algorithm>
#include <compare>
#include <span>
#include <vector>

#include "modules/gpulog/kernels/arrays.h"

namespace joinsim::gpulog {

using ColumnList = std::vector<unsigned>;

/// A data array, and the numbers of its rows sorted by some columns. These are the first two tiers
/// of a hash-indexed sorted array (HISA).
struct SortedIndex {
  Rows data;
  Rows index;
  std::span<const unsigned> columns;

  /// Compares two rows of the data array by the first `length` of `columns`.
  std::strong_ordering compare(const Value* first, const Value* second, std::size_t length) const {
    for (const unsigned column : columns.first(length)) {
      if (first[column] != second[column]) return first[column] <=> second[column];
    }
    return std::strong_ordering::equal;
  }
  std::strong_ordering compare(const Value* first, const Value* second) const {
    return compare(first, second, columns.size());
  }

  /// Each active lane loads the row at its place in the order.
  Routine loadRows(Warp& warp, const PerLane& places, Mask active, std::span<Value> into) const;
  /// The lanes load the rows from place `first` on into `rows`. Narrows `lanes` to those at which
  /// the first `length` columns change.
  Routine keepFirstOfEachKey(Warp& warp, std::uint64_t first, std::size_t length, Mask& lanes,
                             std::vector<Value>& rows) const;
};

/// Returns the numbers of the rows from `firstRow` on, sorted by a stable radix sort on each column
/// (the paper's Algorithm 1).
Buffer sortRows(Gpu& gpu, const Rows& data, std::uint64_t firstRow,
                std::span<const unsigned> columns);
/// The numbers of the rows from `firstRow` on, which are in order already.
Buffer numberRows(Gpu& gpu, const Rows& data, std::uint64_t firstRow);

/// The places at which the first `length` columns change.
Selection firstOfEachKey(Gpu& gpu, const SortedIndex& sorted, std::size_t length);

}  // namespace joinsim::gpulog
