#include "modules/gpulog/kernels/pointers.h"

#include <algorithm>

namespace joinsim::gpulog {
namespace {

/// Packs the output of all tiles into one array in a single pass. A tile publishes its own count,
/// and then adds up the counts of earlier tiles, back to one that has published a running total.
class Compaction {
 public:
  Compaction(Gpu& gpu, std::uint64_t items, const Rows& output)
      : gpu_(gpu),
        output_(output),
        states_(gpu.allocate((items + kPointerTile.items - 1) / kPointerTile.items, 2)) {
    clear(gpu, states_);
  }

  Routine append(Warp& warp, std::uint64_t start, std::vector<Value>& kept) const {
    const std::uint64_t tile = start / kPointerTile.items;
    std::array<Value, 2> own{kCounted, static_cast<Value>(kept.size())};
    warp.store(states_, tile, own);
    Value before = 0;
    for (std::uint64_t next = tile; next > 0;) {
      const std::size_t count = std::min<std::uint64_t>(next, kLanes);
      std::array<Value, 2 * kLanes> states{};
      warp.load(states_, next - count, std::span(states).first(2 * count));
      co_await warp.arrival();
      for (std::size_t lane = count; lane-- > 0 && next > 0 && states[2 * lane] != kBusy;) {
        before += states[2 * lane + 1];
        next = states[2 * lane] == kTotalled ? 0 : next - 1;
      }
    }
    own = {kTotalled, before + own[1]};
    warp.store(states_, tile, own);
    warp.store(output_, before, kept);
  }

  /// After the kernel.
  std::uint64_t readTotal() const {
    std::array<Value, 2> last{};
    if (states_.size > 0) gpu_.readBack(states_.slice(states_.size - 1, 1), last);
    return last[1];
  }

 private:
  static constexpr Value kBusy = 0;
  static constexpr Value kCounted = 1;
  static constexpr Value kTotalled = 2;

  Gpu& gpu_;
  const Rows output_;
  const Buffer states_;  ///< per tile: kBusy, kCounted or kTotalled, and a count
};

/// Spends the instructions of a tile's comparisons.
Warp::Wait compare(Warp& warp, std::size_t pointers, unsigned perWarp) {
  warp.replay((pointers + kLanes - 1) / kLanes * perWarp);
  return warp.arrival();
}

}  // namespace

void PointerKernels::Config::declare(Parameters& parameters) {
  const auto add = [&](std::string_view key, unsigned& field, const std::string& work) {
    parameters.add(key, field, "instructions", {0, 100'000},
                   "With published kernels, the warp instructions for every 32 rows " + work);
  };
  add("tile_sort", tileSort, "to sort a tile of 2048 rows in one thread block");
  add("sort_pass", sortPass, "in each merging pass of a sort");
  add("unique", unique, "to drop the repeats among sorted rows");
  add("difference", difference,
      "of a join's results (NEW) and of their relation so far (FULL), to find the results that "
      "FULL lacks");
  add("merge", merge, "of a relation so far (FULL) and of its new tuples (DELTA), to merge them");
}

void PointerKernels::pointTo(const Rows& rows, const Rows& pointers) const {
  gpu_.launch(rows.size, kThreadBlock,
              [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
                std::vector<Value> values(count);
                for (std::size_t row = 0; row < count; ++row) {
                  values[row] = rows.pointerTo(first + row);
                }
                warp.store(pointers, first, values);
                co_return;
              });
}

void PointerKernels::flatten(const SortedIndex& from, const Rows& rows) const {
  gpu_.launch(from.index.size, kPointerTile,
              [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
                PointerTile tile(from);
                tile.add(warp, from.index, first, count);
                co_await tile.loadRows(warp);
                warp.store(rows, first, tile.rows());
              });
}

void PointerKernels::sortTiles(const SortedIndex& unsorted) const {
  gpu_.launch(unsorted.index.size, kPointerTile,
              [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
                PointerTile tile(unsorted);
                tile.add(warp, unsorted.index, first, count);
                co_await tile.loadRows(warp);
                co_await compare(warp, count, config_.tileSort);
                std::vector<Value> sorted = tile.sorted();
                warp.store(unsorted.index, first, sorted);
              });
}

void PointerKernels::mergeRuns(const SortedIndex& runs, std::uint64_t runLength,
                               const Rows& merged) const {
  mergeAlong(MergePath(gpu_, runs, runLength), config_.sortPass, Pages::scattered, merged);
}

void PointerKernels::merge(const SortedIndex& first, const Rows& second, const Rows& merged) const {
  mergeAlong(MergePath(gpu_, first, second), config_.merge, Pages::kept, merged);
}

void PointerKernels::mergeAlong(const MergePath& path, unsigned perWarp, Pages pages,
                                const Rows& merged) const {
  gpu_.launch(path.size(), kPointerTile,
              [&](Warp& warp, std::uint64_t start, std::size_t count) -> Routine {
                MergePath::Share share;
                co_await path.loadShare(warp, start, count, share);
                PointerTile tile(path.first());
                tile.add(warp, path.first().index, share.firstPlace, share.ofFirst);
                tile.add(warp, path.second(), share.secondPlace, share.ofSecond);
                co_await tile.loadRows(warp);
                if (pages == Pages::scattered) warp.translate(tile.pages());
                co_await compare(warp, count, perWarp);
                std::vector<Value> pointers = tile.merged(share.ofFirst);
                warp.store(merged, start, pointers);
              });
}

std::uint64_t PointerKernels::unique(const SortedIndex& sorted, const Rows& kept) const {
  const Compaction output(gpu_, sorted.index.size, kept);
  gpu_.launch(sorted.index.size, kPointerTile,
              [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
                const std::size_t before = first > 0 ? 1 : 0;  // the last row of the tile before
                PointerTile tile(sorted);
                tile.add(warp, sorted.index, first - before, before + count);
                co_await tile.loadRows(warp);
                warp.translate(tile.pages());
                co_await compare(warp, count, config_.unique);
                std::vector<Value> pointers;
                for (std::size_t place = before; place < tile.size(); ++place) {
                  if (place == 0 || std::is_neq(tile.compare(place - 1, place))) {
                    pointers.push_back(tile.pointer(place));
                  }
                }
                co_await output.append(warp, first, pointers);
              });
  return output.readTotal();
}

// In merged order a row of `full` comes just before the equal row of `fresh`, so it may be the last
// row of the previous tile.
std::uint64_t PointerKernels::difference(const Rows& fresh, const SortedIndex& full,
                                         const Rows& kept) const {
  const MergePath path(gpu_, full, fresh);
  const Compaction output(gpu_, path.size(), kept);
  gpu_.launch(path.size(), kPointerTile,
              [&](Warp& warp, std::uint64_t start, std::size_t count) -> Routine {
                MergePath::Share share;
                co_await path.loadShare(warp, start, count, share);
                const std::size_t before = share.firstPlace > 0 ? 1 : 0;
                const std::size_t ofFull = before + share.ofFirst;
                PointerTile tile(full);
                tile.add(warp, full.index, share.firstPlace - before, ofFull);
                tile.add(warp, fresh, share.secondPlace, share.ofSecond);
                co_await tile.loadRows(warp);
                co_await compare(warp, count, config_.difference);
                std::vector<Value> pointers;
                for (std::size_t old = 0, place = ofFull; place < tile.size(); ++place) {
                  while (old < ofFull && std::is_lt(tile.compare(old, place))) ++old;
                  if (old == ofFull || std::is_neq(tile.compare(old, place))) {
                    pointers.push_back(tile.pointer(place));
                  }
                }
                co_await output.append(warp, start, pointers);
              });
  return output.readTotal();
}

}  // namespace joinsim::gpulog
