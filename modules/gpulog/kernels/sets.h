#pragma once

#include "modules/gpulog/kernels/sorted_index.h"

namespace joinsim::gpulog {

/// The columns of such rows, in their own order.
ColumnList allColumns(std::size_t width);
/// The same, but those of `key` come first.
ColumnList keyFirst(std::size_t width, const ColumnList& key);

/// Each row once, in the order of the index.
Buffer distinctRows(Gpu& gpu, const SortedIndex& sorted);
/// The rows that `full` lacks, which each lane finds out by a binary search.
Buffer subtract(Gpu& gpu, const Rows& rows, const SortedIndex& full);
/// A path merge of two indexes of one data array, which share no tuple.
void mergeIndexes(Gpu& gpu, const SortedIndex& first, const Rows& second, const Rows& merged);

}  // namespace joinsim::gpulog
