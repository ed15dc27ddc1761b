#include "platform/engines/gpulog/sampled/pointer_window.h"

#include <algorithm>
#include <numeric>

#include <boost/sort/pdqsort/pdqsort.hpp>

namespace joinsim::gpulog {
namespace {

constexpr unsigned kRegionBits = 30;
constexpr Value kInRegion = (Value{1} << kRegionBits) - 1;
constexpr std::size_t kTile = kPointerTile.items;

}  // namespace

void WindowFinder::offer(std::span<const Value> rows, std::uint64_t number) {
  for (std::size_t at = 0; at < rows.size(); at += order_.size(), ++number) {
    const std::uint64_t distance = keyOf(&rows[at], order_) - firstKey_;
    if (distance > farthest_) continue;
    entries_.push_back({distance, number});
    if (entries_.size() == 2 * size_) trim();
  }
}

void WindowFinder::trim() {
  if (entries_.size() <= size_) return;
  std::nth_element(entries_.begin(), entries_.begin() + static_cast<std::ptrdiff_t>(size_ - 1),
                   entries_.end());
  entries_.resize(size_);
  farthest_ = entries_.back().distance;
}

void WindowFinder::sort() {
  trim();
  boost::sort::pdqsort_branchless(entries_.begin(), entries_.end());
}

std::vector<Value> WindowFinder::firstColumns() {
  sort();
  std::vector<Value> rows(entries_.size() * order_.size());
  for (std::size_t row = 0; row < entries_.size(); ++row) {
    rows[row * order_.size() + order_[0]] =
        static_cast<Value>((firstKey_ + entries_[row].distance) >> 32);
  }
  return rows;
}

std::vector<std::uint64_t> WindowFinder::numbers() {
  sort();
  std::vector<std::uint64_t> numbers(entries_.size());
  std::ranges::transform(entries_, numbers.begin(), &Entry::number);
  return numbers;
}

Window pointersTo(Region region, std::size_t width, std::span<const std::uint64_t> numbers) {
  Window window(numbers.size());
  std::ranges::transform(numbers, window.begin(), [&](std::uint64_t number) {
    return static_cast<Value>(region) << kRegionBits |
           (static_cast<Value>(number * width) & kInRegion);
  });
  return window;
}

Window pointersInOrder(Region region, std::size_t width, std::uint64_t size) {
  std::vector<std::uint64_t> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return pointersTo(region, width, numbers);
}

Window windowOfRuns(const RowStream& rows, const ColumnList& order, std::uint64_t runLength,
                    std::uint64_t size, const Draw& draw) {
  size = std::min(size, rows.size());
  const std::uint64_t start =
      std::min(draw(rows.size()), rows.size() - size) / runLength * runLength;
  const std::uint64_t end =
      std::min(rows.size(), start + (size + runLength - 1) / runLength * runLength);
  const std::uint64_t longest = std::min(runLength, end - start);
  const std::uint64_t firstKey =
      longest > size ? WindowFinder::keyOf(rows.rowsFrom(start + draw(longest), 1).data(), order)
                     : 0;

  std::vector<std::uint64_t> numbers;
  WindowFinder finder(order, firstKey, size);
  std::uint64_t next = start;
  rows.read(start, end - start, [&](std::span<const Value> batch) {
    while (!batch.empty()) {
      const std::uint64_t count =
          std::min<std::uint64_t>(batch.size() / order.size(), runLength - next % runLength);
      finder.offer(batch.first(count * order.size()), next);
      batch = batch.subspan(count * order.size());
      next += count;
      if (next % runLength != 0 && next != end) continue;
      std::ranges::copy(finder.numbers(), std::back_inserter(numbers));
      finder = WindowFinder(order, firstKey, size);
    }
  });
  numbers.resize(size);
  for (std::size_t first = 0; first < size; first += kTile) {
    const auto tile = std::span(numbers).subspan(first, std::min(kTile, size - first));
    std::stable_partition(tile.begin(), tile.end(),
                          [&](std::uint64_t number) { return number % runLength < runLength / 2; });
  }
  return pointersTo(Region::fresh, order.size(), numbers);
}

Window thinned(const Window& window, double share) {
  Window kept;
  for (std::size_t place = 0; place < window.size(); ++place) {
    if (static_cast<double>(kept.size()) <= static_cast<double>(place) * share) {
      kept.push_back(window[place]);
    }
  }
  return kept;
}

Window resized(Window window, std::size_t size) {
  constexpr Value kShift = 0x27A7'3C48;  // whole lines, and far from any simple share of a region
  const std::size_t period = window.size();
  window.resize(size);
  for (std::size_t place = period; place < size; ++place) {
    const Value earlier = window[place - period];
    window[place] = (earlier & ~kInRegion) | ((earlier + kShift) & kInRegion);
  }
  return window;
}

Window interleaved(const Window& first, const Window& second) {
  const std::size_t size = first.size() + second.size();
  Window both;
  for (std::size_t ofFirst = 0; both.size() < size;) {
    const std::size_t end = std::min(both.size() + kTile, size);
    std::size_t ofSecond = both.size() - ofFirst;
    while (ofFirst < end * first.size() / size) both.push_back(first[ofFirst++]);
    while (both.size() < end) both.push_back(second[ofSecond++]);
  }
  return both;
}

}  // namespace joinsim::gpulog
