#pragma once

#include <utility>

#include <systemc>

#include "tlm_sockets/clock/clock.h"

namespace joinsim {

/// A block's idle signal. The block is asked and does not drive a wire, so the signal costs no
/// simulation time while nobody waits for it.
class IdleSignal : public virtual sc_core::sc_interface {
 public:
  /// If the answer is no, `watcher` wakes when it is worth asking again.
  virtual bool isIdle(Process& watcher) = 0;
};

/// Remembers the Process that found a block busy, so that the block can wake it later.
class IdleWatcher {
 public:
  bool answer(bool idle, Process& watcher) {
    if (!idle) watcher_ = &watcher;
    return idle;
  }

  void wakeAt(Cycles cycle) {
    if (watcher_ != nullptr) std::exchange(watcher_, nullptr)->wakeAt(cycle);
  }

 private:
  Process* watcher_ = nullptr;
};

}  // namespace joinsim
