#include "modules/gpulog/kernels/merge_path.h"

#include <algorithm>
#include <numeric>

#include "modules/gpulog/kernels/bisect.h"

namespace joinsim::gpulog {

void PointerTile::add(Warp& warp, const Rows& array, std::uint64_t first, std::size_t count) {
  pointers_.resize(size() + count);
  warp.load(array, first, std::span(pointers_).last(count));
}

Routine PointerTile::loadRows(Warp& warp) {
  co_await warp.arrival();
  rows_.resize(size() * order_.data.width);
  warp.gather(order_.data, pointers_, rows_);
  co_await warp.arrival();
}

std::size_t PointerTile::pages() const {
  std::size_t pages = 0;
  for (std::size_t first = 0; first < size(); first += kLanes) {
    std::array<std::uint64_t, kLanes> seen;
    auto* end = seen.data();
    for (std::size_t place = first; place < std::min(first + kLanes, size()); ++place) {
      const std::uint64_t page = order_.data.addressOf(pointers_[place]) / kPageBytes;
      if (std::find(seen.data(), end, page) == end) *end++ = page;
    }
    pages += static_cast<std::size_t>(end - seen.data());
  }
  return pages;
}

template <class Arrange>
std::vector<Value> PointerTile::arranged(Arrange arrange) const {
  std::vector<Value> places(size());
  std::iota(places.begin(), places.end(), 0);
  const auto isLess = [this](Value left, Value right) { return std::is_lt(compare(left, right)); };
  if (!std::is_sorted(places.begin(), places.end(), isLess)) arrange(places, isLess);
  for (Value& place : places) place = pointers_[place];
  return places;
}

std::vector<Value> PointerTile::sorted() const {
  return arranged(
      [](auto& places, auto isLess) { std::stable_sort(places.begin(), places.end(), isLess); });
}

std::vector<Value> PointerTile::merged(std::size_t middle) const {
  return arranged([=](auto& places, auto isLess) {
    std::inplace_merge(places.begin(), places.begin() + static_cast<std::ptrdiff_t>(middle),
                       places.end(), isLess);
  });
}

MergePath::MergePath(Gpu& gpu, const SortedIndex& first, const Rows& second)
    : first_(first), second_(second) {
  search(gpu);
}

MergePath::MergePath(Gpu& gpu, const SortedIndex& runs, std::uint64_t runLength)
    : first_(runs), second_(runs.index), runLength_(runLength) {
  search(gpu);
}

MergePath::Pair MergePath::pairAt(std::uint64_t place) const {
  if (runLength_ == 0) return {{0, first_.index.size, 0, second_.size}, place};
  const std::uint64_t start = place - place % (2 * runLength_);
  const std::uint64_t middle = std::min(start + runLength_, size());
  return {{start, middle - start, middle, std::min(runLength_, size() - middle)}, place - start};
}

void MergePath::search(Gpu& gpu) {
  splits_ = gpu.allocate((size() + kPointerTile.items - 1) / kPointerTile.items);
  gpu.launch(splits_.size, {}, [this](Warp& warp, std::uint64_t first, std::size_t count) {
    return searchTiles(warp, first, count);
  });
}

Routine MergePath::searchTiles(Warp& warp, std::uint64_t firstTile, std::size_t count) const {
  std::array<Pair, kLanes> pairs;
  PerLane low{};
  PerLane high{};
  forEachLane(firstLanes(count), [&](unsigned lane) {
    const auto& [whole, diagonal] = pairs[lane] = pairAt((firstTile + lane) * kPointerTile.items);
    low[lane] = static_cast<Value>(diagonal - std::min(diagonal, whole.ofSecond));
    high[lane] = static_cast<Value>(std::min(diagonal, whole.ofFirst));
  });
  const std::size_t width = first_.data.width;
  std::vector<Value> left(kLanes * width);
  std::vector<Value> right(kLanes * width);
  const Bisection test = [&](const PerLane& taken, Mask& lanes) -> Routine {
    PerLane ofFirst{};
    PerLane ofSecond{};
    forEachLane(lanes, [&](unsigned lane) {
      const auto& [whole, diagonal] = pairs[lane];
      ofFirst[lane] = static_cast<Value>(whole.firstPlace + taken[lane]);
      ofSecond[lane] = static_cast<Value>(whole.secondPlace + diagonal - 1 - taken[lane]);
    });
    warp.gather(first_.index, PerLane(ofFirst), lanes, ofFirst);
    warp.gather(second_, PerLane(ofSecond), lanes, ofSecond);
    co_await warp.arrival();
    warp.gather(first_.data, ofFirst, lanes, left);
    warp.gather(first_.data, ofSecond, lanes, right);
    co_await warp.arrival();
    lanes = ballot(lanes, [&](unsigned lane) {
      return std::is_lteq(first_.compare(&left[lane * width], &right[lane * width]));
    });
  };
  co_await bisect(warp, low, high, firstLanes(count), test);
  warp.store(splits_, firstTile, std::span(low).first(count));
}

Routine MergePath::loadShare(Warp& warp, std::uint64_t start, std::size_t count,
                             Share& share) const {
  const Pair pair = pairAt(start);
  const bool endsPair = pair.diagonal + count == pair.whole.ofFirst + pair.whole.ofSecond;
  std::array<Value, 2> splits{0, static_cast<Value>(pair.whole.ofFirst)};
  warp.load(splits_, start / kPointerTile.items, std::span(splits).first(endsPair ? 1 : 2));
  co_await warp.arrival();
  const std::size_t ofFirst = splits[1] - splits[0];
  share = {pair.whole.firstPlace + splits[0], ofFirst,
           pair.whole.secondPlace + pair.diagonal - splits[0], count - ofFirst};
}

}  // namespace joinsim::gpulog
