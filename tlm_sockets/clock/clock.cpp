#include "tlm_sockets/clock/clock.h"

namespace joinsim {

Clock::Clock(const sc_core::sc_module_name& name, const sc_core::sc_time& period, Timing timing,
             Cycles quantum)
    : sc_module(name),
      timing_(timing),
      quantum_(timing == Timing::fast ? quantum : Cycles()),
      period_(period),
      kernelTime_(sc_core::sc_time_stamp()) {
  if (period == sc_core::SC_ZERO_TIME) {
    SC_REPORT_ERROR("joinsim/clock", "the clock period is below the time resolution");
  }
  SC_METHOD(run);
  sensitive << resume_;
}

void Clock::notify(sc_core::sc_event& event) {
  event.notify(delayTo(now_));
  expectKernelActivity();
}

void Clock::run() {
  running_ = true;
  expectKernelActivity();
  while (!wheel_.empty()) {
    const Tick tick = wheel_.earliest(tick_);
    const Cycles cycle(tick / kPhases);
    if (cycle > clearUntil_ && !mayEnter(cycle)) {
      resumeAt(tick);
      break;
    }
    tick_ = tick;
    now_ = cycle;
    ready_ = wheel_.take(tick);
    runReady();
  }
  running_ = false;
}

inline void Clock::runReady() {
  do {
    auto& process = static_cast<Process&>(*std::exchange(ready_, ready_->next));
    const Tick due = std::exchange(process.due_, Process::kAsleep);
    if (due <= tick_) [[likely]] {
      runWhileNext(process);
    } else {
      schedule(process, due);
    }
  } while (ready_ != nullptr);
}

// A process that wakes itself, and that nothing can overtake, need not go through the wheel.
inline void Clock::runWhileNext(Process& process) {
  process.isRunning_ = true;
  Tick due = 0;
  while (true) {
    process.body_();
    due = std::exchange(process.due_, Process::kAsleep);
    const bool isNext = Cycles(due / kPhases) <= clearUntil_ && due > tick_ && ready_ == nullptr &&
                        (wheel_.empty() || due < wheel_.earliest(tick_));
    if (!isNext) break;
    tick_ = due;
    now_ = Cycles(due / kPhases);
  }
  process.isRunning_ = false;
  if (due != Process::kAsleep) schedule(process, due);
}

// Asks the kernel when its next process runs. The Clock may run all cycles that start before then.
bool Clock::mayEnter(Cycles cycle) {
  const std::uint64_t gap = sc_core::sc_time_to_pending_activity(simcontext()).value();
  clearUntil_ =
      Cycles((kernelTime_.value() + std::max<std::uint64_t>(gap, 1) - 1) / period_.value());
  // The kernel does not count the end of an sc_start(duration) as pending activity, so the Clock's
  // lead needs a bound of its own.
  constexpr Cycles kLongestLead{1 << 14};
  clearUntil_ = std::min(clearUntil_, kernelCycle() + kLongestLead);
  if (cycle > clearUntil_) return false;
  tellWatcherBefore(cycle);
  clearUntil_ = std::min(clearUntil_, watched_);
  return true;
}

void Clock::watch(Cycles cycle, std::function<void()> watcher) {
  watched_ = cycle;
  watcher_ = std::move(watcher);
  clearUntil_ = std::min(clearUntil_, cycle);
}

void Clock::tellWatcherBefore(Cycles cycle) {
  while (cycle > watched_) {
    watched_ = Cycles::never();
    std::exchange(watcher_, {})();
  }
}

void Clock::reschedule(Process& process, Tick due) {
  const bool isWaiting = std::exchange(process.due_, due) != Process::kAsleep;
  const Tick tick = std::clamp(due, tick_, tick_ + TimingWheel::kReach);
  if (isWaiting && process.tick <= tick) return;
  if (isWaiting) wheel_.remove(process);
  if (running_) {
    process.due_ = Process::kAsleep;
    schedule(process, due);
  } else {
    wheel_.insert(process, tick);
    resumeAt(tick);
  }
}

void Clock::advanceToKernel() {
  Tick tick = kernelCycle().count() * kPhases;
  if (!wheel_.empty()) tick = std::min(tick, wheel_.earliest(tick_));
  tellWatcherBefore(Cycles(tick / kPhases));
  tick_ = std::max(tick_, tick);
  now_ = Cycles(tick_ / kPhases);
}

void Clock::resumeAt(Tick tick) {
  resume_.notify(delayTo(Cycles(tick / kPhases)));
}

void Clock::convert(Cycles cycle, std::uint64_t time) const {
  const std::uint64_t delay = time - std::min<std::uint64_t>(time, kernelTime_.value());
  converted_ = {cycle, time, kernelTime_, sc_core::sc_time::from_value(delay)};
}

}  // namespace joinsim
