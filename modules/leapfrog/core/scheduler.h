#pragma once

#include <memory>
#include <ostream>
#include <span>
#include <string>

#include "modules/base/block.h"
#include "modules/leapfrog/core/processing_element.h"
#include "tlm_sockets/clock/idle_signal.h"
#include "tlm_sockets/clock/round_robin.h"
#include "tlm_sockets/fifo/fifo_ports.h"

namespace joinsim::leapfrog {

using PePool = std::span<const std::unique_ptr<ProcessingElement>>;

/// A task whose parent is stalled until it has been dispatched.
struct ChildTask {
  Task task;
  unsigned parent = 0;

  friend std::ostream& operator<<(std::ostream& out, const ChildTask& child) {
    return out << child.task << " from PE " << child.parent;
  }
};

/// Gives tasks to the PEs of a core (thesis 4.2.4, "Dispatch").
///
/// Ports: `children` has priority over `tasks`.
/// Timing: one task per dispatch time. Free PEs are taken in round-robin order. A child that finds
/// none runs on its parent's PE; so does a part of an aggregate while a task from outside waits.
class Scheduler : public Block, public IdleSignal {
  Process dispatch_;

 public:
  struct Config {
    Cycles dispatch{4};

    void declare(Parameters& parameters);
  };

  FifoIn<Task> tasks{"tasks", dispatch_};
  FifoIn<ChildTask> children{"children", dispatch_};

  Scheduler(const sc_core::sc_module_name& name, Clock& clock, const Config& config, PePool pes);

  /// Takes back a PE that is free from cycle `at`. It counts as busy up to the cycle before.
  void release(unsigned pe, Cycles at);

  unsigned busyPes() const { return busyPes_; }
  /// Wakes `observer` at each change of busyPes().
  void observe(Process& observer) { observer_ = &observer; }

  void restart() override { freePes_.restart(); }
  bool isIdle(Process& watcher) override;
  std::string waitingFor() const override;

 private:
  void end_of_elaboration() override;
  void showBusyPes();
  void countRelease();
  void dispatch();
  void dispatchChild(Cycles done);

  Clock& clock_;
  const Config config_;
  const PePool pes_;
  RoundRobin freePes_;
  unsigned busyPes_ = 0;
  Cycles freeAt_;
  Cycles lastRelease_;
  /// For a PE that still sends results. They share a port, so there is at most one.
  Process releaseLater_{clock_, Phase::observe, [this] { countRelease(); }};
  IdleWatcher idleWatcher_;
  Process* observer_ = nullptr;

  Track busy_{*this, "busy_pes"};
  Counter busyCycles_{*this, {"busy_cycles", "cycles", "Time spent dispatching"}};
  Counter outsideTasks_{*this, {"outside_tasks", "tasks", "Tasks taken from the arbiter"}};
  Counter handOffs_{*this, {"hand_offs", "tasks", "Child tasks given to another PE"}};
};

}  // namespace joinsim::leapfrog
