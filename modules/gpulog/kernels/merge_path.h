#pragma once

#include <vector>

#include "modules/gpulog/kernels/sorted_index.h"

namespace joinsim::gpulog {

/// A thread block of the kernels that compare rows through pointers. Its registers leave room for
/// four blocks on a multiprocessor, so it takes the place of 16 warps.
inline constexpr Gpu::Tiling kPointerTile{.items = 2048, .warps = 16};

/// The pointers that one thread block works on, with the rows that they point to.
class PointerTile {
 public:
  explicit PointerTile(const SortedIndex& order) : order_(order) {}

  /// Starts to load `count` more pointers from an array.
  void add(Warp& warp, const Rows& array, std::uint64_t first, std::size_t count);
  /// Waits for the pointers, and loads their rows.
  Routine loadRows(Warp& warp);

  std::size_t size() const { return pointers_.size(); }
  /// The number of distinct pages that a warp's rows lie in, summed over the tile's warps.
  std::size_t pages() const;
  Value pointer(std::size_t place) const { return pointers_[place]; }
  std::strong_ordering compare(std::size_t first, std::size_t second) const {
    const std::size_t width = order_.data.width;
    return order_.compare(&rows_[first * width], &rows_[second * width]);
  }
  std::span<Value> rows() { return rows_; }

  // Each returns the pointers in the order of their rows. Both are stable.
  std::vector<Value> sorted() const;
  /// Merges two sorted runs, the second of which starts at `middle`.
  std::vector<Value> merged(std::size_t middle) const;

 private:
  template <class Arrange>
  std::vector<Value> arranged(Arrange arrange) const;

  const SortedIndex& order_;
  std::vector<Value> pointers_;
  std::vector<Value> rows_;
};

/// Divides a merge of sorted pointers into tiles of equal size, by a binary search for each. A tie
/// goes to the first input.
class MergePath {
 public:
  /// What one tile merges: a start and a number of pointers in each input.
  struct Share {
    std::uint64_t firstPlace = 0;
    std::size_t ofFirst = 0;
    std::uint64_t secondPlace = 0;
    std::size_t ofSecond = 0;
  };

  // Each constructor launches the kernel that searches for the tiles' boundaries.
  MergePath(Gpu& gpu, const SortedIndex& first, const Rows& second);
  /// Merges each pair of runs of one array. `runLength` is a multiple of the tile.
  MergePath(Gpu& gpu, const SortedIndex& runs, std::uint64_t runLength);

  std::uint64_t size() const { return first_.index.size + (runLength_ > 0 ? 0 : second_.size); }
  const SortedIndex& first() const { return first_; }
  const Rows& second() const { return second_; }

  /// Loads the share of the tile that writes `count` pointers from `start` on.
  Routine loadShare(Warp& warp, std::uint64_t start, std::size_t count, Share& share) const;

 private:
  /// The two runs that are merged into some place of the output, and that place's offset in their
  /// merge.
  struct Pair {
    Share whole;
    std::uint64_t diagonal = 0;
  };

  Pair pairAt(std::uint64_t place) const;
  void search(Gpu& gpu);
  Routine searchTiles(Warp& warp, std::uint64_t firstTile, std::size_t count) const;

  const SortedIndex first_;
  const Rows second_;
  const std::uint64_t runLength_ = 0;
  Buffer splits_;  ///< per tile, how many pointers of its pair's first run come before it
};

}  // namespace joinsim::gpulog
