#pragma once

#include "modules/gpulog/kernels/sorted_index.h"

namespace joinsim::gpulog {

/// The columns 0 to `width` - 1, in order.
ColumnList allColumns(std::size_t width);
/// All columns, with those of `key` first.
ColumnList keyFirst(std::size_t width, const ColumnList& key);

/// Each row once, in the order of the index.
Buffer distinctRows(Gpu& gpu, const SortedIndex& sorted);
/// Keeps the rows that `full` lacks. Each lane looks for one row by binary search.
Buffer subtract(Gpu& gpu, const Rows& rows, const SortedIndex& full);
/// Merges two sorted indexes of one data array, which share no tuple, by the merge-path method.
void mergeIndexes(Gpu& gpu, const SortedIndex& first, const Rows& second, const Rows& merged);

}  // namespace joinsim::gpulog
