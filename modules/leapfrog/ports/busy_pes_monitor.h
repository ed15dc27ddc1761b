#pragma once

#include <algorithm>

#include <systemc>

#include "tlm_sockets/clock/idle_signal.h"

namespace joinsim::leapfrog {

/// Follows the busyPes signal of a core or a unit, for the Processes of a Clock.
class BusyPesMonitor : public sc_core::sc_module {
 public:
  sc_core::sc_in<unsigned> busyPes{"busy_pes"};

  BusyPesMonitor(const sc_core::sc_module_name& name, Clock& clock)
      : sc_module(name), clock_(clock) {
    SC_METHOD(follow);
    sensitive << busyPes;
  }

  unsigned value() const { return value_; }
  /// The busy time so far, summed over the PEs.
  Cycles busyTime() const { return earlier_ + (clock_.now() - changedAt_) * value_; }
  void observe(Process& observer) { observer_ = &observer; }

  /// The block has been given a task. It may raise the signal as late as the next cycle.
  void expectRise() {
    settledAt_ = clock_.now() + 2_cy;
    awaitsRise_ = value_ == 0;
  }
  bool hasFailedToRise() const { return awaitsRise_ && isSettledAtZero(); }

  bool isSettledAtZero() const { return value_ == 0 && settledAt_ <= clock_.now(); }
  bool isIdle(Process& watcher) {
    return watcher_.answer(value_ == 0, watcher) && watcher.reached(settledAt_);
  }

 private:
  SC_HAS_PROCESS(BusyPesMonitor);

  void follow() {
    if (busyPes.read() == value_) return;
    clock_.catchUp();
    earlier_ = busyTime();
    changedAt_ = clock_.now();
    value_ = busyPes.read();
    // A later delta cycle may still bring a result, or raise the signal again.
    settledAt_ = std::max(settledAt_, changedAt_ + 1_cy);
    awaitsRise_ = false;
    if (value_ == 0) watcher_.wakeAt(settledAt_);
    if (observer_ != nullptr) observer_->wake();
  }

  Clock& clock_;
  unsigned value_ = 0;
  bool awaitsRise_ = false;
  Cycles changedAt_;
  Cycles settledAt_;
  Cycles earlier_;
  IdleWatcher watcher_;
  Process* observer_ = nullptr;
};

}  // namespace joinsim::leapfrog
