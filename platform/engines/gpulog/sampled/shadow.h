#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "platform/engines/gpulog/native/join_results.h"
#include "platform/engines/gpulog/native/row_bitmap.h"
#include "platform/engines/gpulog/sampled/pointer_window.h"

namespace joinsim::gpulog {

/// What the host keeps of a FULL in one order of its columns. It is never merged: membership is in
/// a bitmap, and only a FULL that is probed has its rows in a list.
class FullRows {
 public:
  /// `set` holds the same rows as `rows`, which are in the order in which they lie.
  FullRows(const RowStream& rows, std::shared_ptr<const PackedRows> set, const ColumnList& order,
           bool isProbed, WindowFinder finder);

  /// Returns the rows of `fresh` that it lacks, and from now on counts them as its own.
  std::shared_ptr<const PackedRows> takeNew(const PackedRows& fresh);
  /// Notes where a DELTA lies.
  void append(const RowStream& delta);

  Window window() { return pointersTo(Region::full, order_.size(), finder_.numbers()); }
  /// `count` rows in order, from about row `first`, of which at least the key is true.
  std::vector<Value> keysFrom(std::size_t keyLength, std::uint64_t first, std::uint64_t count);
  /// Only if it is probed.
  std::shared_ptr<const InnerRows> innerFor(std::size_t keyLength);
  // These two only in the columns' own order.
  std::shared_ptr<const PackedRows> sorted() const;
  void read(const RowStream::Sink& sink) const;

 private:
  const ColumnList order_;
  const bool isProbed_;
  std::uint64_t size_ = 0;
  WindowFinder finder_;
  std::shared_ptr<const PackedRows> first_;  ///< all its rows, until it has a bitmap
  std::optional<RowBitmap> bitmap_;
  std::vector<Value> entries_;                                       ///< for an InnerRows
  std::map<std::size_t, std::shared_ptr<const InnerRows>> inners_;  ///< by the length of the key
};

struct Shadow {
  unsigned origin = 0;  ///< tells apart the places in the program that make rows
  std::shared_ptr<const RowStream> rows = {};  ///< in the order in which they lie, with any repeats
  std::shared_ptr<const PackedRows> set = {};
  std::function<Window()> window = {};  ///< of pointers
  std::shared_ptr<const JoinResults> join = {};  ///< of counts
  std::shared_ptr<FullRows> full = {};
};

}  // namespace joinsim::gpulog
