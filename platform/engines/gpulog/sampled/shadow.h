#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "platform/engines/gpulog/native/join_results.h"
#include "platform/engines/gpulog/native/row_bitmap.h"
#include "platform/engines/gpulog/sampled/pointer_window.h"

namespace joinsim::gpulog {

/// The host's copy of a relation's FULL in one order of its columns. It is never merged: a bitmap
/// records which rows it has, and only a FULL that a join probes also lists its rows.
class FullRows {
 public:
  /// `set` holds the same rows as `rows`, which are in their order in device memory.
  FullRows(const RowStream& rows, std::shared_ptr<const PackedRows> set, const ColumnList& order,
           bool isProbed, WindowFinder finder);

  /// Returns the rows of `fresh` that FULL lacks, and adds them to the bitmap.
  std::shared_ptr<const PackedRows> takeNew(const PackedRows& fresh);
  /// Records that the rows of a DELTA come next in device memory.
  void append(const RowStream& delta);

  Window window() { return pointersTo(Region::full, order_.size(), finder_.numbers()); }
  /// `count` sorted rows from about row `first` on. Only their key columns are sure to be true.
  std::vector<Value> keysFrom(std::size_t keyLength, std::uint64_t first, std::uint64_t count);
  /// Only for a FULL that is probed.
  std::shared_ptr<const InnerRows> innerFor(std::size_t keyLength);
  // sorted() and read() are only for a FULL whose columns are in the relation's own order.
  std::shared_ptr<const PackedRows> sorted() const;
  void read(const RowStream::Sink& sink) const;

 private:
  const ColumnList order_;
  const bool isProbed_;
  std::uint64_t size_ = 0;
  WindowFinder finder_;
  std::shared_ptr<const PackedRows> first_;  ///< all its rows, until it has a bitmap
  std::optional<RowBitmap> bitmap_;
  std::vector<Value> entries_;                                      ///< for an InnerRows
  std::map<std::size_t, std::shared_ptr<const InnerRows>> inners_;  ///< by the length of the key
};

/// In sampled timing, the host's stand-in for the contents of an Array.
struct Shadow {
  unsigned origin = 0;  ///< tells apart the places in the program that make rows
  std::shared_ptr<const RowStream> rows = {};  ///< in their order in memory, with any repeats
  std::shared_ptr<const PackedRows> set = {};
  std::function<Window()> window = {};           ///< for an array of pointers
  std::shared_ptr<const JoinResults> join = {};  ///< for an array of a join's counts
  std::shared_ptr<FullRows> full = {};
};

}  // namespace joinsim::gpulog
