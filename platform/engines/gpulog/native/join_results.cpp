#include "platform/engines/gpulog/native/join_results.h"

#include <algorithm>
#include <utility>

namespace joinsim::gpulog {

template <class Visit>
void JoinResults::forEachOuterRow(std::size_t firstBlock, std::size_t endBlock, Visit visit) const {
  std::uint64_t number = firstBlock * kBlockRows;
  if (!outer_) return visit(nullptr, number);
  const std::size_t outerWidth = outer_->width();
  outer_->read(number, std::min(endBlock * kBlockRows, outerRows()) - number,
               [&](std::span<const Value> rows) {
                 for (std::size_t at = 0; at < rows.size(); at += outerWidth) {
                   visit(&rows[at], number++);
                 }
               });
}

// A warp takes as many steps as its longest lane, and two to load its rows. Its lanes' stores are
// not coalesced, so every eight results count as one more step.
JoinResults::JoinResults(const Join& plan, std::shared_ptr<const RowStream> outer, Inners inners,
                         Alu& alu, const Sink& sink)
    : plan_(plan), outer_(std::move(outer)), inners_(std::move(inners)), alu_(alu) {
  constexpr std::uint64_t kStepsToLoad = 2;
  constexpr double kResultsPerStep = 8;
  HostJoin host(plan_, inners_, alu_);
  const std::uint64_t rows = outerRows();
  std::uint64_t ofWarp = 0;
  std::uint64_t ofBlock = 0;
  forEachOuterRow(0, (rows + kBlockRows - 1) / kBlockRows, [&](const Value* row, std::uint64_t at) {
    ofWarp = std::max(ofWarp, host.join(row));
    const bool isLast = at + 1 == rows;
    if ((at + 1) % kLanes != 0 && !isLast) return;
    if (ofWarp > longestLane_) std::tie(longestLane_, longestBlock_) = std::pair(ofWarp, blocks());
    ofBlock += kStepsToLoad + std::exchange(ofWarp, 0);
    if ((at + 1) % kBlockRows != 0 && !isLast) return;
    const std::uint64_t results = host.results().size() / width();
    resultsBefore_.push_back(size() + results);
    allWork_ += work_.emplace_back(static_cast<double>(std::exchange(ofBlock, 0)) +
                                   static_cast<double>(results) / kResultsPerStep);
    sink(host.results());
    host.clear();
  });
}

void JoinResults::readBlocks(std::size_t first, std::size_t end, const Sink& sink) const {
  HostJoin host(plan_, inners_, alu_);
  forEachOuterRow(first, end, [&](const Value* row, std::uint64_t /*number*/) {
    host.join(row);
    if (host.results().size() < kBatchRows * width()) return;
    sink(host.results());
    host.clear();
  });
  sink(host.results());
}

void JoinResults::read(std::uint64_t first, std::uint64_t count, const Sink& sink) const {
  if (count == 0) return;
  const auto from = std::ranges::upper_bound(resultsBefore_, first) - 1;
  const auto to = std::ranges::lower_bound(resultsBefore_, first + count);
  readBlocks(static_cast<std::size_t>(from - resultsBefore_.begin()),
             static_cast<std::size_t>(to - resultsBefore_.begin()),
             trimmed(first - *from, count, sink));
}

std::uint64_t JoinResults::outerRowCountOf(std::size_t block) const {
  return std::min(kBlockRows, outerRows() - block * kBlockRows);
}

std::vector<Value> JoinResults::outerRowsOf(std::size_t block) const {
  return outer_ ? outer_->rowsFrom(block * kBlockRows, outerRowCountOf(block))
                : std::vector<Value>();
}

}  // namespace joinsim::gpulog
