#include "modules/leapfrog/core/condition_filter.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {

ConditionFilter::ConditionFilter(const sc_core::sc_module_name& name, Clock& clock,
                                 Intersector& join, Setup setup)
    : Intersector(name),
      join_(join),
      joinIterators_(setup.widths.iterators),
      alu_("alu", setup.alu),
      iterator_(TrieRepr::make("iterator", clock, setup.iterator,
                               [this](const auto& response) { probe(record(response)); })),
      goOn_(clock, Phase::update, [this] { unstall(goOn_.clock().now()); }) {
  join.setListener([this](Cycles at) { onJoinResponse(at); });
  if (setup.widths.accumulators > 0) {
    accumulators_.emplace("accumulators", clock, setup.alu, setup.widths.accumulators, alu_,
                          [this, relaunch = std::move(setup.relaunch)](bool hasResult, Cycles at) {
                            hasResult ? relaunch(at) : end(at);
                          });
  }
  if (setup.hostCalls != nullptr) {
    caller_.emplace("caller", clock, *setup.hostCalls,
                    [this](bool holds, Cycles at) { holds ? callOrAccept(at) : reject(at); });
  }
}

void ConditionFilter::lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) {
  if (conditions_ != nullptr) {
    for (const unsigned aggregate : conditions_->opens) {
      accumulators_->open(*task_, task_->rule->aggregates[aggregate]);
    }
    if (conditions_->isGiven) range = {candidate(), candidate()};
    for (const Constraint& bound : conditions_->bounds) {
      if (!narrow(range, bound, at)) return end(at);
    }
    highest_ = range.highest;
    probes_.clear();
    for (const Negation& negation : conditions_->negations) {
      const bool hasSlice = task_->starts[negation.clause] != kNoSlice;
      probes_.push_back(
          {hasSlice ? ProbeState::Slice::unopened : ProbeState::Slice::exhausted, {}});
    }
    if (conditions_->sequence) return enumerate(std::nullopt, at);
    if (slices.empty()) return examine(range.lowest, at);
  }
  if (task_->accumulation != nullptr && task_->lacksSlice()) return end(at);
  join_.lfj(slices, range, at);
}

void ConditionFilter::enumerate(std::optional<Key> previous, Cycles at) {
  const auto value = alu_.next(*conditions_->sequence, previous, task_->values, at);
  value ? examine(*value, at) : end(at);
}

void ConditionFilter::end(Cycles at) {
  const bool closes = task_->accumulation != nullptr && task_->accumulation->opener == task_;
  closes ? accumulators_->close(*task_, at) : respondWithEnd(at);
}

// Narrows `range` by a bound, and returns whether any key is left. That is tested first, so that
// adding or subtracting 1 cannot wrap.
bool ConditionFilter::narrow(KeyRange& range, const Constraint& bound, Cycles& time) {
  using enum Comparison;
  const auto limit = alu_.evaluate(bound.right, bound.type, task_->values, time);
  if (!limit) return false;
  const Comparison comparison = bound.comparison;
  const bool boundsBelow = comparison != less && comparison != atMost;
  const bool boundsAbove = comparison != greater && comparison != atLeast;
  Key likeliest = boundsBelow ? range.highest : range.lowest;
  if (comparison == equal) likeliest = std::clamp(*limit, range.lowest, range.highest);
  if (!alu_.compare(likeliest, comparison, *limit, time)) return false;
  if (boundsBelow) {
    range.lowest = std::max(range.lowest, *limit + (comparison == greater ? 1 : 0));
  }
  if (boundsAbove) {
    range.highest = std::min(range.highest, *limit - (comparison == less ? 1 : 0));
  }
  return true;
}

// After the last key of the range there is no need to ask the join.
bool ConditionFilter::goesOnWithoutJoin(Cycles& time) {
  if (conditions_ == nullptr) return false;
  if (conditions_->sequence) {
    enumerate(candidate(), time);
    return true;
  }
  const bool isLast = (conditions_->isGiven || !conditions_->bounds.empty()) &&
                      alu_.compare(candidate(), Comparison::equal, highest_, time);
  if (isLast) end(time);
  return isLast;
}

void ConditionFilter::unstall(Cycles at) {
  if (!goesOnWithoutJoin(at)) join_.unstall(at);
}

void ConditionFilter::restore(const JoinSnapshot& snapshot, Cycles at) {
  highest_ = snapshot.highest;
  probes_ = snapshot.probes;
  if (!goesOnWithoutJoin(at)) join_.restore(snapshot, at);
}

void ConditionFilter::save(JoinSnapshot& snapshot) const {
  if (!task_->clauses().empty()) join_.save(snapshot);
  if (conditions_ == nullptr) return;
  snapshot.highest = highest_;
  snapshot.probes = probes_;
}

NodeAddress ConditionFilter::childStart(unsigned iterator) const {
  const std::size_t clauses = task_->clauses().size();
  if (iterator < clauses) return join_.childStart(iterator);
  const auto& [slice, position] = probes_[iterator - clauses];
  const bool isFound = slice == ProbeState::Slice::open && position.node.value == candidate();
  return isFound ? position.node.childStart : kNoSlice;
}

void ConditionFilter::onJoinResponse(Cycles at) {
  if (!join_.matched()) return end(at);
  if (conditions_ == nullptr) return respondWithMatch(join_.matchedValue(), at);
  examine(join_.matchedValue(), at);
}

void ConditionFilter::examine(Key value, Cycles at) {
  task_->values[task_->level] = value;
  for (const Constraint& test : conditions_->tests) {
    if (!alu_.holds(test, task_->values, at)) return reject(at);
  }
  probing_ = 0;
  probe(at);
}

// Looks for the match in the negated clauses. Matches come in ascending order, so each slice is
// searched only once from its start to its end.
void ConditionFilter::probe(Cycles at) {
  while (probing_ < probes_.size()) {
    const Negation& negation = conditions_->negations[probing_];
    const auto& [slice, position] = probes_[probing_];
    std::optional<TrieRepr::Response> response;
    if (slice == ProbeState::Slice::unopened) {
      response = iterator_->open(task_->starts[negation.clause], at);
    } else if (slice == ProbeState::Slice::open && position.node.value < candidate()) {
      iterator_->restorePosition(position);
      response = iterator_->seek(candidate(), at);
    } else {
      const bool isFound = slice == ProbeState::Slice::open &&
                           alu_.compare(position.node.value, Comparison::equal, candidate(), at);
      if (isFound && negation.isLast) return reject(at);
      ++probing_;
      continue;
    }
    if (!response) return;
    at = record(*response);
  }
  called_ = 0;
  callOrAccept(at);
}

void ConditionFilter::callOrAccept(Cycles at) {
  if (called_ < conditions_->calls.size()) {
    return caller_->call(conditions_->calls[called_++], task_->values, at);
  }
  if (!conditions_->folds) return respondWithMatch(candidate(), at);
  accumulators_->fold(*task_, at);
  goOn_.wakeAt(at);
}

Cycles ConditionFilter::record(const TrieRepr::Response& response) {
  probes_[probing_] = {response.atEnd ? ProbeState::Slice::exhausted : ProbeState::Slice::open,
                       iterator_->getSnapshot()};
  addMemoryWait(response.wait);
  return response.at;
}

// Goes on from a Process, since a direct call would recurse once for each of a long series of
// rejections.
void ConditionFilter::reject(Cycles at) {
  ++rejected_;
  goOn_.wakeAt(at);
}

}  // namespace joinsim::leapfrog
