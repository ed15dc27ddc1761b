#include "modules/gpulog/kernels/sets.h"

#include <numeric>

#include "modules/gpulog/kernels/bisect.h"

namespace joinsim::gpulog {
namespace {

/// Finds where a tile starts and ends in `first`. For lanes 0 and 1, `low` gets how many of the
/// first `diagonals` merged rows come from `first`.
Routine crossDiagonals(Warp& warp, const SortedIndex& first, const SortedIndex& second,
                       const PerLane& diagonals, PerLane& low) {
  constexpr Mask kBothEnds = 0b11;
  const std::size_t width = first.data.width;
  PerLane high{};
  forEachLane(kBothEnds, [&](unsigned lane) {
    low[lane] = diagonals[lane] - std::min(diagonals[lane], static_cast<Value>(second.index.size));
    high[lane] = std::min(diagonals[lane], static_cast<Value>(first.index.size));
  });
  std::vector<Value> tuples(4 * width);
  const Bisection test = [&](const PerLane& places, Mask& lanes) -> Routine {
    PerLane opposite{};
    std::array<Value, 4> rows{};
    forEachLane(lanes, [&](unsigned lane) { opposite[lane] = diagonals[lane] - 1 - places[lane]; });
    warp.gather(first.index, places, lanes, rows);
    warp.gather(second.index, opposite, lanes, std::span(rows).last(2));
    co_await warp.arrival();
    warp.gather(first.data, rows, lanes | lanes << 2, tuples);
    co_await warp.arrival();
    lanes = ballot(lanes, [&](unsigned lane) {
      return std::is_lt(first.compare(&tuples[lane * width], &tuples[(lane + 2) * width]));
    });
  };
  co_await bisect(warp, low, high, kBothEnds, test);
}

}  // namespace

ColumnList allColumns(std::size_t width) {
  ColumnList columns(width);
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

ColumnList keyFirst(std::size_t width, const ColumnList& key) {
  ColumnList columns = allColumns(width);
  std::stable_partition(columns.begin(), columns.end(),
                        [&](unsigned column) { return std::ranges::count(key, column) > 0; });
  return columns;
}

Buffer distinctRows(Gpu& gpu, const SortedIndex& sorted) {
  return compact(gpu, sorted.data, &sorted.index,
                 firstOfEachKey(gpu, sorted, sorted.columns.size()));
}

Buffer subtract(Gpu& gpu, const Rows& rows, const SortedIndex& full) {
  const std::size_t width = rows.width;
  const Selection missing =
      select(gpu, rows.size, [&](Warp& warp, std::uint64_t first, Mask& chosen) -> Routine {
        std::vector<Value> sought(kLanes * width);
        std::vector<Value> found(kLanes * width);
        warp.load(rows, first, std::span(sought).first(lanesIn(chosen) * width));
        PerLane low{};
        PerLane high{};
        high.fill(static_cast<Value>(full.index.size));
        const Bisection test = [&](const PerLane& places, Mask& lanes) -> Routine {
          co_await full.loadRows(warp, places, lanes, found);
          lanes = ballot(lanes, [&](unsigned lane) {
            const std::strong_ordering order =
                full.compare(&found[lane * width], &sought[lane * width]);
            if (std::is_eq(order)) chosen &= ~bitOf(lane);
            return std::is_lt(order);
          });
        };
        co_await bisect(warp, low, high, chosen, test);
      });
  return compact(gpu, rows, nullptr, missing);
}

void mergeIndexes(Gpu& gpu, const SortedIndex& first, const Rows& second, const Rows& merged) {
  constexpr unsigned kInstructionsPerRow = 16;
  const SortedIndex other{first.data, second, first.columns};
  const std::size_t width = first.data.width;
  gpu.launch(
      first.index.size + second.size, {1024, 4},
      [&](Warp& warp, std::uint64_t start, std::size_t count) -> Routine {
        const PerLane diagonals{static_cast<Value>(start), static_cast<Value>(start + count)};
        PerLane crossings{};
        co_await crossDiagonals(warp, first, other, diagonals, crossings);
        const std::size_t ofFirst = crossings[1] - crossings[0];
        std::vector<Value> rows(count);
        warp.load(first.index, crossings[0], std::span(rows).first(ofFirst));
        warp.load(second, start - crossings[0], std::span(rows).subspan(ofFirst));
        co_await warp.arrival();
        std::vector<Value> tuples(count * width);
        warp.gather(first.data, rows, tuples);
        co_await warp.arrival();

        std::vector<Value> order(count);
        std::iota(order.begin(), order.end(), 0);
        std::inplace_merge(
            order.begin(), order.begin() + static_cast<std::ptrdiff_t>(ofFirst), order.end(),
            [&](Value left, Value right) {
              return std::is_lt(first.compare(&tuples[left * width], &tuples[right * width]));
            });
        for (Value& place : order) place = rows[place];
        warp.executeOver(count, kInstructionsPerRow);
        co_await warp.arrival();
        warp.store(merged, start, order);
      });
}

}  // namespace joinsim::gpulog
