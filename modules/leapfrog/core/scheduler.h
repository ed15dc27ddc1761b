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
/// Timing: each task takes `dispatch` cycles. Free PEs are taken in round-robin order. A child task
/// that finds no free PE runs on its parent's PE. So does a part of an aggregate, while a task from
/// the arbiter is waiting.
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
  /// Releases a PE that is still sending results. The PEs share the result port, so there is at
  /// most one.
  Process releaseLater_{clock_, Phase::observe, [this] { countRelease(); }};
  IdleWatcher idleWatcher_;
  Process* observer_ = nullptr;

  Track busy_{*this, "busy_pes"};
  Counter busyCycles_{
      *this, {"busy_cycles", "cycles", "Cycles that the scheduler spent giving tasks to PEs"}};
  Counter outsideTasks_{
      *this, {"outside_tasks", "tasks", "Tasks that the scheduler took from the arbiter"}};
  Counter handOffs_{*this,
                    {"hand_offs", "tasks",
                     "Child tasks that the scheduler gave to a PE other than their "
                     "parent's"}};
};

}  // namespace joinsim::leapfrog
