#include "modules/leapfrog/evaluator/sorted_run.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {
namespace {

bool endsBlock(NodeAddress burst, const Stage& stage) {
  return (burst + stage.burstNodes()).index() % stage.blockNodes() == 0;
}

}  // namespace

RunWriter::RunWriter(Stage& stage, std::size_t arity)
    : stage_(stage),
      run_{{}, std::vector<std::uint64_t>(arity)},
      last_(arity),
      burst_(2 * stage.burstNodes()) {}

void RunWriter::startBurst() {
  const bool isFirst = room_ == 0;
  const bool needsBlock = room_ < burst_.size();
  const NodeAddress next =
      needsBlock ? stage_.allocate(1).first : burstFirst_ + stage_.burstNodes();
  if (isFirst) {
    run_.first = next;
  } else {
    if (needsBlock) burst_.back() = next.index();
    flush(burst_.size());
  }
  burstFirst_ = next;
  filled_ = 0;
  room_ = burst_.size() - (endsBlock(next, stage_) ? 1 : 0);
}

// Writes are double-buffered, so this waits for the previous write to end.
void RunWriter::flush(std::size_t keys) {
  stage_.waitFor(
      std::exchange(writtenAt_, stage_.write(burstFirst_, std::span(burst_).first(keys))));
}

SortedRun RunWriter::finish() {
  constexpr std::size_t kLineKeys = 2 * kLineNodes;
  if (filled_ > 0) flush((filled_ + kLineKeys - 1) / kLineKeys * kLineKeys);
  return std::move(run_);
}

RunReader::RunReader(Stage& stage, const SortedRun& run)
    : TupleReader(run.arity(), run.tuples()),
      stage_(stage),
      bursts_(stage),
      nextBurst_(run.first),
      unreadKeys_(run.tuples() * run.arity()) {
  if (unreadKeys_ > 0) bursts_.readAhead(nextBurst_);
}

std::span<const Key> RunReader::takeBurst() {
  const NodeAddress first = nextBurst_;
  const std::span<const Key> burst = bursts_.take(first);
  const bool isBlockEnd = endsBlock(first, stage_);
  const auto keys =
      burst.first(std::min<std::uint64_t>(unreadKeys_, burst.size() - (isBlockEnd ? 1 : 0)));
  unreadKeys_ -= keys.size();
  nextBurst_ = isBlockEnd ? NodeAddress(burst.back()) : first + stage_.burstNodes();
  if (unreadKeys_ > 0) bursts_.readAhead(nextBurst_);
  if (isBlockEnd || unreadKeys_ == 0) {
    const unsigned block = stage_.blockNodes();
    stage_.release({NodeAddress(first.index() / block * block), block});
  }
  return keys;
}

}  // namespace joinsim::leapfrog
