#pragma once

#include <functional>
#include <vector>

#include "modules/gpulog/kernels/merge_path.h"
#include "platform/engines/gpulog/native/row_stream.h"

namespace joinsim::gpulog {

/// A stretch of consecutive pointers from somewhere in an array.
///
/// The time of a kernel that compares rows depends on where they lie, and not on what they hold. So
/// a sample has the true pattern of pointers, into memory that has never been written.
using Window = std::vector<Value>;

/// The parts of that unwritten memory, one for each kind of rows. The samples' own buffers lie
/// below them.
enum class Region : std::uint8_t { fresh = 1, delta, full };

/// Finds the `size` rows that come next from `firstKey` in sorted order, among rows that are
/// offered in any order. The order wraps round from the largest key to the smallest.
class WindowFinder {
 public:
  /// The first two columns of the order. Rows that agree in them are taken to be in order already.
  static std::uint64_t keyOf(const Value* row, const ColumnList& order) {
    return std::uint64_t{row[order[0]]} << 32 | (order.size() > 1 ? row[order[1]] : 0);
  }

  WindowFinder(ColumnList order, std::uint64_t firstKey, std::size_t size)
      : order_(std::move(order)), firstKey_(firstKey), size_(size) {}

  /// Offers consecutive rows, the first of which is row `number` of its array.
  void offer(std::span<const Value> rows, std::uint64_t number);
  /// The numbers of the rows that it has found, in order.
  std::vector<std::uint64_t> numbers();
  /// The rows that it has found, with 0 in all columns but the first of the order.
  std::vector<Value> firstColumns();

 private:
  struct Entry {
    std::uint64_t distance;  ///< from the first key
    std::uint64_t number;

    friend bool operator<(const Entry& left, const Entry& right) {
      return left.distance < right.distance ||
             (left.distance == right.distance && left.number < right.number);
    }
  };

  void trim();
  void sort();

  ColumnList order_;
  std::uint64_t firstKey_;
  std::size_t size_;
  std::uint64_t farthest_ = ~std::uint64_t{0};
  std::vector<Entry> entries_;
};

Window pointersTo(Region region, std::size_t width, std::span<const std::uint64_t> numbers);
/// Pointers to the first `size` rows of an array.
Window pointersInOrder(Region region, std::size_t width, std::uint64_t size);

using Draw = std::function<std::uint64_t(std::uint64_t bound)>;

/// A window of at most `size` from a random place of an array that has been sorted in runs. In each
/// tile, the pointers of the first half of a run come first, as a merging pass loads them.
Window windowOfRuns(const RowStream& rows, const ColumnList& order, std::uint64_t runLength,
                    std::uint64_t size, const Draw& draw);

/// Keeps an evenly spaced `share` of the pointers.
Window thinned(const Window& window, double share);
/// The first `size` pointers. A window that is too short is repeated at other addresses.
Window resized(Window window, std::size_t size);
/// Interleaves two windows as a merge loads them: each tile has its share of the first, and then of
/// the second.
Window interleaved(const Window& first, const Window& second);

}  // namespace joinsim::gpulog
