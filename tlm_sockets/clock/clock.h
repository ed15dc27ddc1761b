#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>

#include <systemc>

#include "tlm_sockets/clock/cycles.h"
#include "tlm_sockets/clock/timing.h"
#include "tlm_sockets/clock/timing_wheel.h"

namespace joinsim {

/// The order of work within one cycle, which makes arbitration independent of process order.
enum class Phase : std::uint8_t { update, request, grant, observe };

class Process;

/// A clock domain and the scheduler of its blocks. There is no clock signal: one SC_METHOD runs
/// each Process in the cycles that the Process asked for, in time order.
///
/// The Clock runs ahead of the SystemC kernel for as long as no other SystemC process has anything
/// pending.
class Clock : public sc_core::sc_module {
 public:
  Clock(const sc_core::sc_module_name& name, const sc_core::sc_time& period,
        Timing timing = Timing::accurate, Cycles quantum = {});

  Cycles now() const { return now_; }
  const sc_core::sc_time& period() const { return period_; }
  Timing timing() const { return timing_; }
  /// How far a block may work ahead of now(): zero in accurate timing.
  Cycles quantum() const { return quantum_; }
  Cycles horizon() const { return now_ + quantum_; }

  /// The TLM delay annotation that stands for a cycle.
  sc_core::sc_time delayTo(Cycles cycle) const {
    const std::uint64_t time = cycle.count() * period_.value();
    if (time != converted_.time || kernelTime_ != converted_.kernelTime) convert(cycle, time);
    return converted_.delay;
  }

  /// The first cycle that starts no earlier than a TLM delay annotation.
  Cycles cycleAfter(const sc_core::sc_time& delay) const {
    const sc_core::sc_time time = kernelTime_ + delay;
    return time.value() == converted_.time ? converted_.cycle : cyclesIn(time);
  }

  /// A duration in cycles, rounded up.
  Cycles cyclesIn(const sc_core::sc_time& duration) const {
    return Cycles((duration.value() + period_.value() - 1) / period_.value());
  }

  sc_core::sc_time durationOf(Cycles cycles) const {
    return sc_core::sc_time::from_value(cycles.count() * period_.value());
  }

  /// The first cycle that starts no earlier than the kernel's time.
  Cycles kernelCycle() const { return cycleAfter(sc_core::SC_ZERO_TIME); }

  /// Brings now() up to the kernel's time. Call this on entry from an ordinary SystemC process.
  void catchUp() {
    if (!running_) advanceToKernel();
  }

  /// Suspends the calling SC_THREAD until `cycle`, unless that has come.
  void waitUntil(Cycles cycle) {
    const sc_core::sc_time delay = delayTo(cycle);
    if (delay != sc_core::SC_ZERO_TIME) sc_core::wait(delay);
    catchUp();
  }

  /// Suspends the calling SC_THREAD for a duration. Returns the duration in cycles.
  Cycles waitNanoseconds(std::uint64_t nanoseconds) {
    const Cycles time =
        cyclesIn(sc_core::sc_time(static_cast<double>(nanoseconds), sc_core::SC_NS));
    waitUntil(now() + time);
    return time;
  }

  /// Notifies a SystemC event in the current cycle, and lets its processes run before the next.
  void notify(sc_core::sc_event& event);

  /// Call this after calling into a model outside this clock, which may have notified an event.
  void expectKernelActivity() { clearUntil_ = now_; }

  /// Calls `watcher` once, just before the clock first goes beyond `cycle`. Unlike a Process, a
  /// watcher does not advance the clock, so it keeps no simulation alive. It replaces any earlier
  /// watcher.
  void watch(Cycles cycle, std::function<void()> watcher);

 private:
  friend class Process;
  using Tick = TimingWheel::Tick;
  static constexpr Tick kPhases = 4;

  /// The latest conversion of a cycle to a delay. It is cached because the same delay passes
  /// through several sockets and is converted back at each.
  struct Conversion {
    Cycles cycle;
    std::uint64_t time = 0;
    sc_core::sc_time kernelTime;
    sc_core::sc_time delay;
  };

  SC_HAS_PROCESS(Clock);
  void run();
  void runReady();
  void runWhileNext(Process& process);
  bool mayEnter(Cycles cycle);
  void advanceToKernel();
  void tellWatcherBefore(Cycles cycle);
  void resumeAt(Tick tick);
  void schedule(Process& process, Tick due);
  void reschedule(Process& process, Tick due);
  void convert(Cycles cycle, std::uint64_t time) const;

  Cycles now_;
  Tick tick_ = 0;
  Cycles clearUntil_;  ///< the kernel need not be asked about cycles up to this one
  bool running_ = false;
  TimingWheel::Entry* ready_ = nullptr;  ///< the processes of the current tick
  const Timing timing_;
  const Cycles quantum_;
  const sc_core::sc_time period_;
  const sc_core::sc_time& kernelTime_;
  mutable Conversion converted_;
  sc_core::sc_event resume_;
  Cycles watched_ = Cycles::never();
  std::function<void()> watcher_;
  TimingWheel wheel_;
};

/// A step of a block, run by its Clock: an SC_METHOD at a fraction of the cost. As with sc_event,
/// an earlier wake-up replaces a later one, so each time the body runs it must ask again for the
/// wake-ups that it still needs.
class Process : public TimingWheel::Entry {
 public:
  Process(Clock& clock, Phase phase, std::function<void()> body)
      : clock_(clock), phase_(static_cast<Clock::Tick>(phase)), body_(std::move(body)) {}
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  Clock& clock() const { return clock_; }

  void wakeAt(Cycles cycle) {
    const Clock::Tick due = cycle.count() * Clock::kPhases + phase_;
    if (isRunning_) {
      due_ = std::min(due_, due);
    } else if (due < due_) {
      clock_.schedule(*this, due);
    }
  }

  /// Runs the body within the caller, which saves a wake-up where the order in time does not
  /// matter.
  void runAtOnce() const { body_(); }

  void wake() { wakeAt(clock_.now()); }

  /// Whether `cycle` has come. If it has not, this process wakes then.
  bool reached(Cycles cycle) {
    if (cycle <= clock_.now()) return true;
    wakeAt(cycle);
    return false;
  }

 private:
  friend class Clock;
  static constexpr Clock::Tick kAsleep = std::numeric_limits<Clock::Tick>::max();

  Clock::Tick due_ = kAsleep;
  bool isRunning_ = false;
  Clock& clock_;
  const Clock::Tick phase_;
  const std::function<void()> body_;
};

inline void Clock::schedule(Process& process, Tick due) {
  if (process.due_ != Process::kAsleep || !running_) [[unlikely]] {
    return reschedule(process, due);
  }
  process.due_ = due;
  if (due <= tick_) {
    process.tick = tick_;
    process.next = std::exchange(ready_, &process);
  } else {
    // A wake-up beyond the wheel's reach is put in the last slot, and rescheduled from there.
    wheel_.insert(process, std::min(due, tick_ + TimingWheel::kReach));
  }
}

}  // namespace joinsim
