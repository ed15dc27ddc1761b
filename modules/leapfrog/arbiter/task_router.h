#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "modules/base/block.h"
#include "modules/leapfrog/arbiter/likely_page_cache.h"
#include "modules/leapfrog/arbiter/page_streamer.h"
#include "modules/leapfrog/arbiter/routing.h"
#include "modules/leapfrog/types/task.h"
#include "modules/leapfrog/unit/unit_base.h"
#include "tlm_sockets/fifo/fifo_merge.h"

namespace joinsim::leapfrog {

/// The part of the arbiter that sends each task to a unit (thesis 5.2.1).
///
/// Ports: `spills(unit)` and `submitted()` feed the task queue, one task a cycle in round-robin
/// order; `dispatch(unit)` out.
/// Timing: one task at a time. The router scores the units by looking up which holds each of the
/// task's likely pages (the first that its iterators will read), one page at a time. Choosing the
/// unit takes a cycle. Each page is then looked up again, and prefetched unless the chosen unit
/// holds it. Then the task is forwarded.
class TaskRouter : public Block, public IdleSignal {
 public:
  struct Config {
    Cycles score{1};
    Cycles forward{1};
    FifoConfig queue{.depth = 4};
    Routing routing = {};
    bool prefetch = true;

    void declare(Parameters& parameters);
  };

  using UnitStatuses = sc_core::sc_vector<sc_core::sc_port<UnitStatus>>;

  /// Without `likelyPages`, the router neither scores nor prefetches.
  TaskRouter(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
             const UnitStatuses& statuses, PageSize pageSize, LikelyPageCache* likelyPages,
             PageStreamer& streamer);

  FifoIn<Task>& spills(unsigned unit) { return arrivals_[unit]; }
  FifoIn<Task>& submitted() { return arrivals_[units()]; }
  FifoOut<Task>& dispatch(unsigned unit) { return *dispatch_[unit]; }

  void restart() override {
    arrivals_.restart();
    policy_->restart();
  }
  bool isIdle(Process& watcher) override;
  std::string waitingFor() const override;

 private:
  enum class State : std::uint8_t { begin, score, choose, check, prefetch, forward };

  unsigned units() const { return static_cast<unsigned>(states_.size()); }
  void takeIn();
  void route();
  void enter(State state, Cycles at) {
    state_ = state;
    nextStepAt_ = at;
  }
  void lookUp(unsigned page, State state, Cycles from);
  void goToNextPage(const Task& task, State same, State afterLast, Cycles at);
  bool looksUpPagesOf(const Task& task) const {
    return likelyPages_ != nullptr && !task.clauses().empty() && !task.lacksSlice();
  }
  PageTag likelyPageOf(const Task& task) const {
    return task.likelyPage(task.clauses()[page_], pageSize_);
  }
  unsigned chooseUnit();

  Clock& clock_;
  const Config config_;
  const PageSize pageSize_;
  const UnitStatuses& statuses_;
  LikelyPageCache* const likelyPages_;
  PageStreamer& streamer_;

  Process takeIn_;
  Process route_;
  FifoMerge<Task> arrivals_;
  TimedFifo<Task> queue_;
  std::vector<std::unique_ptr<FifoOut<Task>>> dispatch_;

  State state_ = State::begin;
  Cycles nextStepAt_;
  std::vector<UnitState> states_;
  std::unique_ptr<RoutingPolicy> policy_;
  const bool routesByPages_;
  unsigned target_ = 0;
  unsigned page_ = 0;  ///< among the task's likely pages

  enum class Event : std::uint8_t { score, forward };
  Track events_{
      *this, "events", Track::Kind::event, {"score a task of level {}", "forward to unit{}"}};
  Counter byScore_{*this,
                   {"by_score", "tasks",
                    "Tasks that the arbiter sent to the unit holding most of their likely "
                    "pages, the pages that they read first"}};
  Counter byTurn_{*this,
                  {"by_turn", "tasks",
                   "Tasks that the arbiter routed in turn, by load or by a user's policy, "
                   "and not by the pages that units hold"}};
};

}  // namespace joinsim::leapfrog
