#include "platform/engines/testbench/bench.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim::testbench {

Bench::Bench(const sc_core::sc_module_name& name, Clock& clock, const Script& script)
    : Testbed(name, clock), script_(script), doneAt_(script.steps.size()) {
  if (!script.steps.front().at) open_.insert(0);
}

void Bench::addCounters(const Counted& owner, std::string_view path) {
  for (const Counter* counter : owner.counters()) {
    counters_[lowerCase(fmt::format("{}.{}", path, counter->description().name))] = counter;
  }
}

void Bench::findCounters() {
  forEachBelow<Counted>(hardware(), std::bind_front(&Bench::addCounters, this));
  std::vector<std::string> names;
  for (const auto& [name, counter] : counters_) names.push_back(name);
  for (const auto& [name, where] : script_.counters) {
    if (counters_.contains(name)) continue;
    const std::string nearest = suggestion(name, names);
    throw InputError(where, "this hardware has no counter " + inQuotes(name) +
                                (nearest.ends_with('?') ? nearest : "; --stats lists them"));
  }
}

void Bench::drive() {
  while (true) {
    wait(sc_core::SC_ZERO_TIME);  // so that it does not matter who was woken first
    act();
    wait(clock_.period() / 2);
    look();
    const bool hasStepsLeft = !open_.empty() || nextTimed_ < script_.steps.size();
    if (failure_ || (!hasStepsLeft && !hasWorkLeft())) break;
    sleep();
  }
  endedAt_ = cycle_;
  sc_core::sc_pause();
}

void Bench::act() {
  clock_.catchUp();
  for (; nextTimed_ < script_.steps.size(); ++nextTimed_) {
    const std::optional<Cycles> at = script_.steps[nextTimed_].at;
    if (at > cycle_) break;
    if (at) open_.insert(nextTimed_);
  }
  for (auto step = open_.begin(); step != open_.end() && !failure_;) {
    const Action& action = script_.steps[*step].act;
    if (action) {
      action(*this);
      settle();
    }
    step = action && !failure_ ? close(step) : std::next(step);
  }
}

void Bench::fail(const Location& where, const std::string& cause) {
  failure_ = fmt::format("{}: step failed in cycle {}: {}", where.text(), cycle_.count(), cause);
}

void Bench::look() {
  mustPoll_ = false;
  for (auto index = open_.begin(); index != open_.end() && !failure_;) {
    const Step& step = script_.steps[*index];
    index = !step.act && isMet(step) ? close(index) : std::next(index);
  }
}

bool Bench::isMet(const Step& step) {
  if (step.by && *step.by < cycle_) {
    failure_ = fmt::format(
        "{}: expectation failed: it is due by cycle {}, but the step before it "
        "took until cycle {}",
        step.where.text(), step.by->count(), cycle_.count());
    return false;
  }
  for (const Condition& condition : step.conditions) {
    const std::optional<Discrepancy> discrepancy = condition.test(*this, step);
    if (!discrepancy) continue;
    const auto& [subject, found, expected, outlook] = *discrepancy;
    mustPoll_ = mustPoll_ || outlook == Discrepancy::Outlook::unannounced;
    if (step.by > cycle_ && outlook != Discrepancy::Outlook::settled) return false;
    failure_ = fmt::format("{}: expectation failed in cycle {}: {} is {}, expected {}",
                           condition.where.text(), cycle_.count(), subject, found, expected);
    return false;
  }
  for (const Condition& condition : step.conditions) {
    if (condition.whenMet) condition.whenMet(*this);
  }
  return true;
}

std::set<std::size_t>::iterator Bench::close(std::set<std::size_t>::iterator step) {
  doneAt_[*step] = cycle_;
  const std::size_t next = *step + 1;
  if (next < script_.steps.size() && !script_.steps[next].at) open_.insert(next);
  return open_.erase(step);
}

// Sleeps until the next cycle in which a step may have something to do.
void Bench::sleep() {
  Cycles due = Cycles::never();
  if (nextTimed_ < script_.steps.size()) due = script_.steps[nextTimed_].at.value_or(due);
  for (const std::size_t index : open_) {
    due = std::min(due, script_.steps[index].by.value_or(cycle_));
  }
  if (mustPoll_ && sc_core::sc_pending_activity()) {
    const sc_core::sc_time activity =
        sc_core::sc_time_stamp() + sc_core::sc_time_to_pending_activity();
    due = std::min(due, Cycles(activity.value() / clock_.period().value()));
  }
  if (due == Cycles::never()) {
    wait(changed_);
  } else {
    wait(clock_.delayTo(std::max(due, cycle_ + 1_cy)), changed_);
  }
  cycle_ = clock_.kernelCycle();
  clock_.waitUntil(cycle_);
}

void Bench::complete(Outcome& outcome) const {
  for (std::size_t index = 0; index < doneAt_.size(); ++index) {
    const Step& step = script_.steps[index];
    outcome.steps.push_back({step.name, step.where.line, doneAt_[index]});
  }
  if (failure_) {
    outcome.status = Status::mismatch;
    outcome.check = Check::failed;
    outcome.diagnosis = {*failure_};
  } else if (outcome.status == Status::ok &&
             std::ranges::count(script_.steps, "expect", &Step::name) > 0) {
    outcome.check = Check::passed;
  }
}

}  // namespace joinsim::testbench
