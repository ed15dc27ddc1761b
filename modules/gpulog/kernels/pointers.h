#pragma once

#include "modules/gpulog/kernels/merge_path.h"

namespace joinsim::gpulog {

/// The sorting and set kernels of GPUlog's own program. They move pointers to rows, and follow the
/// pointers for every comparison. Each SortedIndex here has Rows::heap() as its data.
///
/// Timing: a thread block loads each of its rows once, as if its L1 held them all. The rest of a
/// kernel's work is a number of instructions for each pointer.
class PointerKernels {
 public:
  /// The cost of each kernel in warp instructions. It stands for all that keeps a scheduler busy,
  /// which is mostly repeated loads and diverging branches. All are fitted to the authors' logs of
  /// an A100.
  struct Config {
    // For 32 pointers:
    unsigned tileSort = 1300;
    unsigned sortPass = 315;
    unsigned unique = 240;
    unsigned difference = 300;
    unsigned merge = 140;

    void declare(Parameters& parameters);
  };

  PointerKernels(Gpu& gpu, const Config& config) : gpu_(gpu), config_(config) {}

  void pointTo(const Rows& rows, const Rows& pointers) const;
  /// Copies the rows, in the order of their pointers.
  void flatten(const SortedIndex& from, const Rows& rows) const;

  // A merge sort is one call of sortTiles(), then one of mergeRuns() for each doubling of the runs.
  void sortTiles(const SortedIndex& unsorted) const;
  void mergeRuns(const SortedIndex& runs, std::uint64_t runLength, const Rows& merged) const;

  void merge(const SortedIndex& first, const Rows& second, const Rows& merged) const;
  // unique() and difference() return how many pointers they have kept.
  /// Keeps the first of equal rows.
  std::uint64_t unique(const SortedIndex& sorted, const Rows& kept) const;
  /// Keeps the pointers of `fresh` whose rows `full` lacks. It walks through all of both.
  std::uint64_t difference(const Rows& fresh, const SortedIndex& full, const Rows& kept) const;

 private:
  /// A sort's rows are scattered over many pages. A walk through a whole relation stays in the same
  /// pages for long, so it pays nothing for translating addresses.
  enum class Pages : bool { kept, scattered };

  void mergeAlong(const MergePath& path, unsigned perWarp, Pages pages, const Rows& merged) const;

  Gpu& gpu_;
  const Config config_;
};

}  // namespace joinsim::gpulog
