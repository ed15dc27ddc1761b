#include "platform/engines/common/supervisor.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "platform/support/stopwatch.h"

namespace joinsim {

Supervisor::Supervisor(const sc_core::sc_module_name& name, const Clock& clock,
                       const Testbed& testbed, Cycles maxCycles,
                       std::function<bool(Cycles)> mayGoOn)
    : sc_module(name),
      clock_(clock),
      testbed_(testbed),
      maxCycles_(maxCycles),
      mayGoOn_(std::move(mayGoOn)) {
  SC_METHOD(look);
}

// Runs in the middle of a cycle, when all of that cycle's work is done. If no other activity is
// pending it does not trigger itself again, so the kernel runs out of events. A deadlock is
// detected that way, with no timer.
void Supervisor::look() {
  if (!testbed_.startedAt()) return next_trigger(testbed_.started());
  if (lookedAt_ > 0_cy) {
    if (testbed_.hasHostReturned()) return sc_core::sc_pause();  // a user's block may tick for ever
    if (!sc_core::sc_pending_activity()) return;
    if (testbed_.finishedAt()) return next_trigger(clock_.durationOf(samples_.interval()));
    if (samples_.isDue(lookedAt_)) samples_.take(lookedAt_, testbed_);
    if (lookedAt_ == maxCycles_ || !mayGoOn_(lookedAt_)) {
      stoppedBy_ = lookedAt_ == maxCycles_ ? Status::limit : Status::interrupted;
      return sc_core::sc_pause();
    }
  }
  lookedAt_ = std::min(lookedAt_ + std::min(samples_.interval(), kLongestInterval), maxCycles_);
  next_trigger(clock_.delayTo(*testbed_.startedAt() + lookedAt_) + clock_.period() / 2);
}

void Supervisor::simulate() {
  hostSeconds_ += secondsOf([] { sc_core::sc_start(); });
}

void Supervisor::report(Outcome& outcome) {
  outcome.simulationSeconds = hostSeconds_;
  outcome.activity = samples_.all();

  if (const auto finished = testbed_.finishedAt()) {
    outcome.cycles = sinceStart(*finished);
    return;
  }
  if (const auto shortage = testbed_.memoryShortage()) {
    outcome.status = Status::memoryFull;
    outcome.cycles = elapsed();
    outcome.diagnosis = {*shortage};
    return;
  }
  outcome.status = stoppedBy_;
  outcome.cycles = stoppedBy_ == Status::deadlock ? elapsed() : lookedAt_;
  if (stoppedBy_ == Status::deadlock) {
    outcome.diagnosis = describeDeadlock();
  } else {
    outcome.diagnosis = {
        fmt::format("{} in cycle {}, with work left",
                    stoppedBy_ == Status::limit ? "reached limits.max_cycles" : "interrupted",
                    lookedAt_.count())};
  }
}

std::vector<std::string> Supervisor::describeDeadlock() const {
  std::vector<std::string> lines{fmt::format("deadlock in cycle {}:", elapsed().count())};
  forEachBelow<Block>(testbed_.hardware(), [&](const Block& block, std::string_view path) {
    if (const std::string what = block.waitingFor(); !what.empty()) {
      lines.push_back(fmt::format("  {} waits for {}", path, what));
    }
  });
  return lines;
}

}  // namespace joinsim
