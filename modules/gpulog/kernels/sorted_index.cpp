#include "modules/gpulog/kernels/sorted_index.h"

#include <numeric>
#include <utility>

namespace joinsim::gpulog {
namespace {

constexpr unsigned kDigitBits = 8;
constexpr unsigned kDigits = 32 / kDigitBits;
constexpr std::size_t kBins = 1 << kDigitBits;

std::size_t digitOf(Value key, unsigned digit) {
  return key >> digit * kDigitBits & (kBins - 1);
}

struct Pairs {
  Buffer keys;
  Buffer rows;
};

void gatherKeys(Gpu& gpu, const Rows& data, unsigned column, const Pairs& pairs) {
  constexpr std::size_t kItems = 4 * kLanes;
  gpu.launch(pairs.rows.size, {.items = kItems},
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               std::array<Value, kItems> words{};
               warp.load(pairs.rows, first, std::span(words).first(count));
               co_await warp.arrival();
               std::vector<Value> tuples(count * data.width);
               warp.gather(data, std::span(words).first(count), tuples);
               co_await warp.arrival();
               for (std::size_t row = 0; row < count; ++row) {
                 words[row] = tuples[row * data.width + column];
               }
               warp.store(pairs.keys, first, std::span(words).first(count));
             });
}

/// For each digit, where the keys of each of its values start.
void findStarts(Gpu& gpu, const Rows& keys, const Rows& starts) {
  constexpr unsigned kInstructionsPerKey = 2 * kDigits;
  constexpr unsigned kInstructionsPerBin = 4;
  clear(gpu, starts);
  gpu.launch(keys.size, {4 * kThreadBlock.items, 2 * kThreadBlock.warps},
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               std::array<Value, kDigits * kBins> counts{};
               std::vector<Value> tile(count);
               warp.load(keys, first, tile);
               for (const Value key : std::exchange(tile, {})) {
                 for (unsigned digit = 0; digit < kDigits; ++digit) {
                   ++counts[digit * kBins + digitOf(key, digit)];
                 }
               }
               co_await warp.arrival();
               warp.executeOver(count, kInstructionsPerKey);
               co_await warp.arrival();
               warp.fetchAdd(starts, 0, counts);
             });
  gpu.launch(kDigits, {1, kBins / kLanes},
             [&](Warp& warp, std::uint64_t digit, std::size_t /*count*/) -> Routine {
               std::array<Value, kBins> counts{};
               warp.load(starts, digit, counts);
               co_await warp.arrival();
               warp.executeOver(kBins, kInstructionsPerBin);
               std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), Value{0});
               warp.store(starts, digit, counts);
             });
}

/// A tile is ranked in shared memory, and leaves as one run for each value of the digit. Tiles
/// start in order, and take their places as they start, so the sort is stable.
void sortByDigit(Gpu& gpu, unsigned digit, const Rows& starts, const Pairs& from, const Pairs& to) {
  constexpr unsigned kInstructionsPerKey = 24;
  gpu.launch(from.keys.size, kThreadBlock,
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               std::vector<Value> loaded(2 * count);
               warp.load(from.keys, first, std::span(loaded).first(count));
               warp.load(from.rows, first, std::span(loaded).last(count));
               std::array<Value, kBins> places{};
               std::array<Value, kBins> ends{};
               for (std::size_t item = 0; item < count; ++item) {
                 ++places[digitOf(loaded[item], digit)];
               }
               std::exclusive_scan(places.begin(), places.end(), ends.begin(), Value{0});
               warp.fetchAdd(starts, digit, places);
               std::vector<Value> ranked(2 * count);
               for (std::size_t item = 0; item < count; ++item) {
                 const Value rank = ends[digitOf(loaded[item], digit)]++;
                 ranked[rank] = loaded[item];
                 ranked[count + rank] = loaded[count + item];
               }
               loaded = std::vector<Value>();
               co_await warp.arrival();
               warp.executeOver(count, kInstructionsPerKey);
               co_await warp.arrival();

               warp.executeOver(ranked.size(), 1);
               for (std::size_t bin = 0, start = 0; bin < kBins; start = ends[bin++]) {
                 warp.storeRun(to.keys.addressOf(places[bin]),
                               std::span(ranked).subspan(start, ends[bin] - start));
                 warp.storeRun(to.rows.addressOf(places[bin]),
                               std::span(ranked).subspan(count + start, ends[bin] - start));
               }
             });
}

}  // namespace

Routine SortedIndex::loadRows(Warp& warp, const PerLane& places, Mask active,
                              std::span<Value> into) const {
  PerLane rows{};
  warp.gather(index, places, active, rows);
  co_await warp.arrival();
  warp.gather(data, rows, active, into);
  co_await warp.arrival();
}

Routine SortedIndex::keepFirstOfEachKey(Warp& warp, std::uint64_t first, std::size_t length,
                                        Mask& lanes, std::vector<Value>& rows) const {
  // Also load the row before the first lane's, if there is one, to compare with.
  const unsigned before = first > 0 ? 1 : 0;
  const std::size_t width = data.width;
  std::array<Value, kLanes + 1> loaded{};
  const std::span numbers = std::span(loaded).first(before + lanesIn(lanes));
  warp.load(index, first - before, numbers);
  co_await warp.arrival();
  rows.resize(numbers.size() * width);
  warp.gather(data, numbers, rows);
  co_await warp.arrival();
  warp.execute(2 * length + 1, lanes);
  lanes = ballot(lanes, [&](unsigned lane) {
    const std::size_t place = before + lane;
    return place == 0 ||
           std::is_neq(compare(&rows[(place - 1) * width], &rows[place * width], length));
  });
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(before * width));
}

Buffer numberRows(Gpu& gpu, const Rows& data, std::uint64_t firstRow) {
  Buffer rows = gpu.allocate(data.size - firstRow);
  gpu.launch(rows.size, kThreadBlock,
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               std::vector<Value> numbers(count);
               std::iota(numbers.begin(), numbers.end(), static_cast<Value>(firstRow + first));
               warp.store(rows, first, numbers);
               co_return;
             });
  return rows;
}

Buffer sortRows(Gpu& gpu, const Rows& data, std::uint64_t firstRow,
                std::span<const unsigned> columns) {
  const std::uint64_t size = data.size - firstRow;
  Pairs pairs;
  pairs.rows = numberRows(gpu, data, firstRow);
  pairs.keys = gpu.allocate(size);
  Pairs spare{gpu.allocate(size), gpu.allocate(size)};
  const Buffer starts = gpu.allocate(kDigits, kBins);
  for (auto column = columns.rbegin(); column != columns.rend() && size > 1; ++column) {
    gatherKeys(gpu, data, *column, pairs);
    findStarts(gpu, pairs.keys, starts);
    for (unsigned digit = 0; digit < kDigits; ++digit) {
      sortByDigit(gpu, digit, starts, pairs, spare);
      std::swap(pairs, spare);
    }
  }
  return std::move(pairs.rows);
}

Selection firstOfEachKey(Gpu& gpu, const SortedIndex& sorted, std::size_t length) {
  return select(gpu, sorted.index.size,
                [&](Warp& warp, std::uint64_t first, Mask& chosen) -> Routine {
                  std::vector<Value> rows;
                  co_await sorted.keepFirstOfEachKey(warp, first, length, chosen, rows);
                });
}

}  // namespace joinsim::gpulog
