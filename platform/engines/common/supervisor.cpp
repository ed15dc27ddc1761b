#include "platform/engines/common/supervisor.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include <fmt/format.h>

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

// Looks in the middle of a cycle, when all of that cycle's work is done. With no activity pending
// it does not come back, so the kernel runs dry: that, and no timer, is how a deadlock shows.
void Supervisor::look() {
  if (!testbed_.startedAt()) return next_trigger(testbed_.started());
  if (lookedAt_ > 0_cy) {
    if (testbed_.hasHostReturned()) return sc_core::sc_pause();  // a user's block may tick for ever
    if (!sc_core::sc_pending_activity()) return;
    if (testbed_.finishedAt()) return next_trigger(clock_.durationOf(sampleInterval_));
    if (lookedAt_.count() % sampleInterval_.count() == 0) sample(lookedAt_);
    if (lookedAt_ == maxCycles_ || !mayGoOn_(lookedAt_)) {
      stoppedBy_ = lookedAt_ == maxCycles_ ? Status::limit : Status::interrupted;
      return sc_core::sc_pause();
    }
  }
  constexpr Cycles kLongestInterval{1 << 16};
  lookedAt_ = std::min(lookedAt_ + std::min(sampleInterval_, kLongestInterval), maxCycles_);
  next_trigger(clock_.delayTo(*testbed_.startedAt() + lookedAt_) + clock_.period() / 2);
}

// The length of the run is not known, so every other sample goes whenever there are too many.
void Supervisor::sample(Cycles at) {
  constexpr std::size_t kMostSamples = 100;
  samples_.push_back({at, testbed_.results(), testbed_.breakdown(at)});
  if (samples_.size() < kMostSamples) return;
  sampleInterval_ = sampleInterval_ * 2;
  std::erase_if(samples_, [&](const ActivitySample& old) {
    return old.at.count() % sampleInterval_.count() != 0;
  });
}

void Supervisor::simulate() {
  const auto start = std::chrono::steady_clock::now();
  sc_core::sc_start();
  hostSeconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void Supervisor::report(Outcome& outcome) {
  outcome.simulationSeconds = hostSeconds_;
  outcome.activity = std::move(samples_);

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
