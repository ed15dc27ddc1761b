#include "modules/gpulog/device/warp.h"

#include <algorithm>
#include <vector>

#include "modules/memory/cache.h"

namespace joinsim::gpulog {
namespace {

constexpr std::size_t kLineWords = memory::kCacheLineBytes / sizeof(Value);

}  // namespace

Warp::Warp(Clock& clock, Multiprocessor& multiprocessor)
    : multiprocessor_(multiprocessor),
      resume_(clock, Phase::update, [this] { waiting_.resume(); }) {}

void Warp::enter(unsigned warps) {
  warps_ = warps;
  time_ = resume_.clock().now();
  multiprocessor_.countWarps(static_cast<int>(warps), time_);
}

void Warp::load(const Rows& array, std::uint64_t row, std::span<Value> into) {
  if (into.empty()) return;
  executeOver(into.size(), 1);
  const bool isWide = array.valueWords > 1;
  std::vector<Value> words(isWide ? into.size() * array.valueWords : 0);
  loadedAt_ = std::max(loadedAt_, multiprocessor_.read(array.addressOf(row),
                                                       isWide ? std::span(words) : into, time_));
  if (isWide) narrow(array, words, into);
}

void Warp::store(const Rows& array, std::uint64_t row, std::span<Value> values) {
  if (values.empty()) return;
  executeOver(values.size(), 1);
  storeValues(array, row, values);
}

void Warp::storeValues(const Rows& array, std::uint64_t row, std::span<Value> values) {
  if (array.valueWords == 1) return storeRun(array.addressOf(row), values);
  std::vector<Value> words = widened(array, values);
  storeRun(array.addressOf(row), words);
}

void Warp::storeRun(std::uint64_t address, std::span<Value> words) {
  if (words.empty()) return;
  storedAt_ = std::max(storedAt_, multiprocessor_.write(address, words, time_));
}

void Warp::fetchAdd(const Rows& array, std::uint64_t row, std::span<Value> words) {
  std::vector<Value> before(words.size());
  load(array, row, before);
  for (std::size_t word = 0; word < words.size(); ++word) words[word] += before[word];
  storeValues(array, row, words);
  multiprocessor_.countAtomics(words.size());
  std::ranges::copy(before, words.begin());
}

void Warp::gather(const Rows& array, std::span<const Value> rows, Mask active,
                  std::span<Value> into) {
  if (active == 0) return;
  execute(array.width, active);
  // The coalescer holds the lines that this instruction has loaded. If wide rows overflow it, it
  // starts again from empty.
  constexpr std::size_t kMostLines = 2 * kLanes;
  std::array<std::uint64_t, kMostLines> lines;
  std::array<std::array<Value, kLineWords>, kMostLines> data;
  std::size_t count = 0;
  std::size_t last = 0;
  const auto wordAt = [&](std::uint64_t word) {
    const std::uint64_t line = word / kLineWords;
    if (count == 0 || lines[last] != line) {
      last = static_cast<std::size_t>(std::find(lines.begin(), lines.begin() + count, line) -
                                      lines.begin());
    }
    if (last == count) {
      count = (last %= kMostLines) + 1;
      lines[last] = line;
      loadedAt_ = std::max(loadedAt_,
                           multiprocessor_.read(line * memory::kCacheLineBytes, data[last], time_));
    }
    return data[last][word % kLineWords];
  };
  forEachLane(active, [&](unsigned lane) {
    const std::uint64_t first = array.addressOf(rows[lane]) / sizeof(Value);
    for (std::size_t column = 0; column < array.width; ++column) {
      into[lane * array.width + column] = wordAt(first + column * array.valueWords);
    }
  });
}

void Warp::gather(const Rows& array, std::span<const Value> rows, std::span<Value> into) {
  for (std::size_t first = 0; first < rows.size(); first += kLanes) {
    gather(array, rows.subspan(first), firstLanes(rows.size() - first),
           into.subspan(first * array.width));
  }
}

void Warp::scatter(const Rows& array, const PerLane& rows, Mask active, std::span<Value> from) {
  execute(array.width, active);
  while (active != 0) {
    const auto first = static_cast<unsigned>(std::countr_zero(active));
    unsigned end = first + 1;
    while (end < kLanes && (active & bitOf(end)) != 0 && rows[end] == rows[end - 1] + 1) ++end;
    storeValues(array, rows[first], from.subspan(first * array.width, (end - first) * array.width));
    active &= ~firstLanes(end);
  }
}

Mask Warp::claim(const Rows& array, const PerLane& rows, Mask active, std::span<Value> from) {
  execute(1, active);
  multiprocessor_.countAtomics(lanesIn(active));
  std::vector<Value> held(array.rowWords());
  return ballot(active, [&](unsigned lane) {
    const std::uint64_t address = array.addressOf(rows[lane]);
    loadedAt_ = std::max(loadedAt_, multiprocessor_.read(address, held, time_));
    if (std::ranges::count(held, 0) < std::ssize(held)) return false;
    storeValues(array, rows[lane], from.subspan(lane * array.width, array.width));
    return true;
  });
}

}  // namespace joinsim::gpulog
