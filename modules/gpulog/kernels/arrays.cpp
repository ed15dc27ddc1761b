#include "modules/gpulog/kernels/arrays.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace joinsim::gpulog {
namespace {

// Tiles start in order, so each takes its base from a running sum. This stands for the look-back of
// a single-pass scan.
std::uint64_t addUp(Gpu& gpu, const Rows& words, bool scans) {
  constexpr unsigned kInstructionsPerWord = 4;
  if (words.size == 0) return 0;
  Buffer running = gpu.allocate(1, 2);  // 64 bits, so that an overflow shows
  clear(gpu, running);
  const auto wide = [](std::span<const Value, 2> halves) {
    return std::uint64_t{halves[1]} << 32 | halves[0];
  };
  gpu.launch(words.size, kThreadBlock,
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               std::vector<Value> tile(count);
               std::array<Value, 2> halves{};
               warp.load(words, first, tile);
               warp.load(running, 0, halves);
               const Value base = halves[0];
               const std::uint64_t sum = std::accumulate(tile.begin(), tile.end(), wide(halves));
               halves = {static_cast<Value>(sum), static_cast<Value>(sum >> 32)};
               warp.store(running, 0, halves);
               co_await warp.arrival();
               warp.executeOver(count, kInstructionsPerWord);
               if (!scans) co_return;
               std::exclusive_scan(tile.begin(), tile.end(), tile.begin(), base);
               warp.store(words, first, tile);
             });
  std::array<Value, 2> halves{};
  gpu.readBack(running, halves);
  return wide(halves);
}

}  // namespace

void clear(Gpu& gpu, const Rows& array) {
  gpu.launch(array.size, kThreadBlock,
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               std::vector<Value> zeros(count * array.width);
               warp.store(array, first, zeros);
               co_return;
             });
}

void copy(Gpu& gpu, const Rows& from, const Rows& to) {
  gpu.launch(from.size, kThreadBlock,
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               std::vector<Value> words(count * from.width);
               warp.load(from, first, words);
               co_await warp.arrival();
               warp.store(to, first, words);
             });
}

Buffer concatenate(Gpu& gpu, std::vector<Buffer> parts) {
  if (parts.size() == 1) return std::move(parts.front());
  std::uint64_t size = 0;
  for (const Buffer& part : parts) size += part.size;
  Buffer all = gpu.allocate(size, parts.front().width);
  for (; !parts.empty(); parts.pop_back()) {
    copy(gpu, parts.back(), all.slice(size -= parts.back().size, parts.back().size));
  }
  return all;
}

std::uint64_t sum(Gpu& gpu, const Rows& words) {
  return addUp(gpu, words, false);
}

std::uint64_t scan(Gpu& gpu, const Rows& words) {
  return addUp(gpu, words, true);
}

Selection select(Gpu& gpu, std::uint64_t items, const Choice& choose) {
  const std::uint64_t groups = (items + kLanes - 1) / kLanes;
  Selection selection{items, gpu.allocate(groups), gpu.allocate(groups)};
  gpu.launch(items, {}, [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
    Mask chosen = firstLanes(count);
    co_await choose(warp, first, chosen);
    Value size = lanesIn(chosen);
    warp.store(selection.masks, first / kLanes, std::span(&chosen, 1));
    warp.store(selection.offsets, first / kLanes, std::span(&size, 1));
  });
  selection.size = scan(gpu, selection.offsets);
  return selection;
}

Buffer compact(Gpu& gpu, const Rows& data, const Rows* index, const Selection& selection) {
  Buffer kept = gpu.allocate(selection.size, data.width);
  gpu.launch(selection.size > 0 ? selection.items : 0, {},
             [&](Warp& warp, std::uint64_t first, std::size_t count) -> Routine {
               Mask chosen = 0;
               Value offset = 0;
               warp.load(selection.masks, first / kLanes, std::span(&chosen, 1));
               co_await warp.arrival();
               if (chosen == 0) co_return;

               PerLane rows{};
               std::iota(rows.begin(), rows.end(), static_cast<Value>(first));
               warp.load(selection.offsets, first / kLanes, std::span(&offset, 1));
               if (index != nullptr) {
                 warp.load(*index, first, std::span(rows).first(count));
                 co_await warp.arrival();
               }
               std::vector<Value> tuples(kLanes * data.width);
               warp.gather(data, rows, chosen, tuples);
               co_await warp.arrival();
               forEachLane(chosen, [&](unsigned lane) { rows[lane] = offset++; });
               warp.scatter(kept, rows, chosen, tuples);
             });
  return kept;
}

}  // namespace joinsim::gpulog
