#include <algorithm>
#include <utility>

#include "platform/workload/datalog/arithmetic.h"
#include "platform/workload/native/rule_join.h"

// The part of RuleJoin for levels that open or fold an aggregate, enumerate a range, or call the
// host.

namespace joinsim::native {

void RuleJoin::aggregate(std::size_t depth, std::size_t opened) {
  const std::vector<unsigned>& opens = levels_[depth].plan->opens;
  if (opened == opens.size()) return compute(depth);
  const AggregatePlan& plan = aggregates_[opens[opened]];
  Accumulator accumulator(plan.fold);
  const Fold* outerFold = std::exchange(fold_, &plan.fold);
  Accumulator* outer = std::exchange(accumulator_, &accumulator);
  aggregate(depth, opened + 1);
  fold_ = outerFold;
  accumulator_ = outer;
  if (const auto result = accumulator.result()) {
    binding_[levels_[plan.resultLevel].plan->variable] = *result;
    join(plan.resultLevel);
  }
}

void RuleJoin::compute(std::size_t depth) {
  Level& level = levels_[depth];
  const LevelPlan& plan = *level.plan;
  if (plan.sequence) {
    return forEachValue(*plan.sequence, binding_, [&](Value value) {
      if (++joins_ == 0) heartbeat_();
      level.matches.assign(1, value);
      proceed(depth, level.matches);
    });
  }
  const Value given = binding_[plan.variable];
  ValueRange range = plan.isGiven ? ValueRange{given, given} : level.range;
  if (narrow(level, range)) proceed(depth, intersect(level, range));
}

void RuleJoin::proceed(std::size_t depth, Values matches) {
  Level& level = levels_[depth];
  const LevelPlan& plan = *level.plan;
  if (!level.isPlain) matches = filter(level, matches);
  const auto goOn = [&](Values some) {
    depth + 1 < levels_.size() ? follow(depth, some) : emit(plan.variable, some);
  };
  if (plan.calls.empty() && !plan.folds) return goOn(matches);
  for (const Value& match : matches) {
    binding_[plan.variable] = match;
    if (!std::ranges::all_of(plan.calls, [this](const HostCall& it) { return passes(it); })) {
      continue;
    }
    if (!plan.folds) {
      goOn({&match, 1});
    } else if (fold_->target.empty()) {
      accumulator_->add(0);
    } else if (const auto target = valueOf(fold_->target, fold_->type, binding_)) {
      accumulator_->add(*target);
    }
  }
}

bool RuleJoin::passes(const HostCall& call) {
  arguments_.clear();
  for (const Instruction& argument : call.arguments) arguments_.push_back(argument.load(binding_));
  return host_(call.function, arguments_, reply_) && call.take(reply_, binding_);
}

}  // namespace joinsim::native
