#include "modules/leapfrog/core/accumulators.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {

namespace {

/// The words of a subtotal. Each word takes one step to be added to another subtotal, or to
/// propagate its carry.
unsigned wordsOf(const Fold& fold) {
  return fold.sumsFloats() ? ExactSum::kBits / 32 : 1;
}

}  // namespace

Accumulators::Accumulators(const sc_core::sc_module_name& name, Clock& clock,
                           const Alu::Config& latencies, unsigned depth, Alu& alu,
                           std::function<void(bool, Cycles)> onClosed)
    : Block(name),
      latencies_(latencies),
      alu_(alu),
      onClosed_(std::move(onClosed)),
      accumulations_(depth, {.owner = this}),
      conclude_(clock, Phase::update, [this] { conclude(); }) {}

// `helpers` is not reset, since the helpers of an aborted run may still be draining.
void Accumulators::open(Task& task, const AggregateShape& shape) {
  ++opened_;
  std::size_t depth = 0;
  for (const Accumulation* it = task.accumulation; it != nullptr && it->owner == this;
       it = it->outer) {
    ++depth;
  }
  Accumulation& accumulation = accumulations_.at(depth);
  accumulation.opener = &task;
  accumulation.shape = &shape;
  accumulation.outer = std::exchange(task.accumulation, &accumulation);
  accumulation.accumulator = Accumulator(shape.fold);
}

// No result depends on the order of its terms, so the model needs no subtotals.
void Accumulators::fold(const Task& task, Cycles& time) {
  const auto& [reduction, type, target] = task.accumulation->shape->fold;
  const auto value = target.empty() ? 0 : alu_.evaluate(target, type, task.values, time);
  if (!value) return;
  ++folded_;
  // A float is first shifted to its place, and then added to two words.
  time += latencies_.simple * (task.accumulation->shape->fold.sumsFloats() ? 2 : 1);
  task.accumulation->accumulator.add(*value);
}

void Accumulators::close(Task& task, Cycles at) {
  closing_ = &task;
  closingSince_ = at;
  conclude_.wakeAt(at);
}

void Accumulators::stopHelping(Accumulation& accumulation, Cycles at) {
  Accumulators& owner = *accumulation.owner;
  --accumulation.helpers;
  accumulation.mergedAt = std::max(accumulation.mergedAt, at) +
                          owner.latencies_.simple * wordsOf(accumulation.shape->fold);
  if (owner.closing_ != nullptr) owner.conclude_.wakeAt(std::max(at, owner.closingSince_));
}

void Accumulators::conclude() {
  if (closing_ == nullptr || closing_->accumulation->helpers > 0) return;
  const Accumulation& accumulation = *closing_->accumulation;
  if (!conclude_.reached(std::max(closingSince_, accumulation.mergedAt))) return;
  Task& task = *std::exchange(closing_, nullptr);
  Cycles time = conclude_.clock().now();
  waited_ += time - closingSince_;

  const Fold& fold = accumulation.shape->fold;
  time += latencies_.simple * wordsOf(fold);
  if (fold.sumsFloats()) time += latencies_.floats.add;
  if (fold.reduction == Reduction::mean) time += latencies_.floats.divide;
  const auto result = accumulation.accumulator.result();
  task.accumulation = accumulation.outer;
  task.level = accumulation.shape->resultLevel;
  task.values[task.level] = result.value_or(0);
  onClosed_(result.has_value(), time);
}

std::string Accumulators::waitingFor() const {
  return closing_ != nullptr ? "other PEs to finish their parts of its aggregate" : "";
}

}  // namespace joinsim::leapfrog
