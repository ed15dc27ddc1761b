#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "modules/base/block.h"
#include "modules/leapfrog/core/cached_join.h"
#include "modules/leapfrog/core/condition_filter.h"
#include "modules/leapfrog/core/intersector.h"
#include "modules/leapfrog/core/leapfrog_join.h"
#include "modules/leapfrog/types/task.h"
#include "modules/leapfrog/types/widths.h"

namespace joinsim::leapfrog {

/// A processing element (PE): runs one task's join at a time, and keeps a stack of suspended tasks
/// so that it can search depth first (thesis 4.2.3).
///
/// Ports: the memory sockets of its join. The scheduler and the match handler call the methods,
/// each with the cycle in which it takes effect.
class ProcessingElement : public Block {
 public:
  struct Config {
    Cycles configure{23};
    Cycles push{1};
    Cycles pop{1};
    LeapfrogJoin::Config join;
    Alu::Config alu;
    HostCalls* hostCalls = nullptr;  ///< set by the accelerator, if it has that port

    void declare(Parameters& parameters);
  };

  /// The join is a LeapfrogJoin, unless `makeJoin` is given. With `cache`, a CachedJoin wraps it.
  ProcessingElement(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                    const Widths& widths, const IntersectorFactory& makeJoin = {},
                    memory::ResultCache* cache = nullptr);

  /// The PE's join, as seen through the ConditionFilter if there is one.
  Intersector& join() { return *front_; }
  const Intersector& join() const { return *front_; }
  const Task& task() const { return top_->task; }
  bool hasEmptyStack() const { return top_ == stack_.data(); }

  /// Takes a task while free. `task` is left with unspecified contents.
  void start(Task& task, Cycles at);
  /// Suspends the stalled join on the stack and runs its child, as start() does.
  void descend(Task& child, Cycles at);
  /// After the end of a join, resumes the suspended parent. Returns false if the PE is free.
  bool ascend(Cycles at);

  /// Adds the current match, one of the last variable, to the results that wait to be sent.
  void holdResult(Cycles at) {
    if (held_.empty()) heldSince_ = at;
    held_.push_back(front_->matchedValue());
  }
  /// Resumes the join, which may add results up to `most` by itself, with a pause after each.
  /// Returns the cycle in which the last pause ended.
  Cycles unstallHolding(std::size_t most, Cycles pause, Cycles at) {
    MatchBatch batch{held_, held_.empty() ? 0 : most - held_.size(), pause, at};
    front_->unstallTaking(batch, at);
    return batch.resumedAt;
  }
  std::size_t heldResults() const { return held_.size(); }
  /// Moves the held results into `burst`. They are `gathered` if the hardware would have sent them
  /// one by one.
  void releaseResults(ResultBurst& burst, bool gathered);
  /// Makes the task that joins the next variable under the current match.
  void buildChild(Task& child) const;

  void invalidate(PageRange pages) {
    join_->invalidate(pages);
    if (filter_) filter_->invalidate(pages);
  }

  /// Accounts for a wait on a block that other PEs share.
  void addContention(Cycles from, Cycles to) {
    contention_ += to - from;
    stall_.hold(from, to, true);
  }

  // Where the time up to now has gone. The rest of the busy time is control.
  Cycles busyTime() const;
  MemoryWait memoryWait() const;
  Cycles contention() const { return contention_ + (filter_ ? filter_->waitedForHelpers() : 0_cy); }
  Cycles hostWait() const { return filter_ ? filter_->waitedForHost() : 0_cy; }

 private:
  struct Frame {
    Task task;
    JoinSnapshot suspended;
  };

  void launch(Task& task, Cycles at);
  void launchJoin(Cycles at);

  Clock& clock_;
  const Config config_;
  std::unique_ptr<Intersector> join_;
  std::unique_ptr<CachedJoin> cachedJoin_;
  Intersector& matcher_ = cachedJoin_ ? *cachedJoin_ : *join_;
  std::unique_ptr<ConditionFilter> filter_;
  Intersector* front_;
  std::vector<Frame> stack_;
  Frame* top_;
  std::vector<NodeAddress> slices_;
  std::vector<Key> held_;
  Cycles heldSince_;
  Accumulation* helped_ = nullptr;  ///< another PE's aggregate, if this PE is helping with one

  Cycles busySince_ = Cycles::never();
  Cycles busyBefore_;
  Cycles contention_;

  Track level_{*this, "task", Track::Kind::numbered, {"level "}};
  Track stall_{*this, "stall", Track::Kind::state, {"", "waiting for its turn"}};
  Counter tasks_{*this, {"tasks", "tasks", "Tasks that the PE ran, including its own child tasks"}};
  Counter pushes_{
      *this, {"pushes", "frames", "Joins that the PE suspended on its stack to run a child task"}};
  Counter busyCycles_{*this,
                      {"busy_cycles", "cycles", "Cycles in which the PE had a task"},
                      [this] { return busyTime().count(); }};
  Counter contentionCycles_{
      *this,
      {"contention_cycles", "cycles",
       "Cycles that the PE waited for the match handler, the scheduler, room in a queue or other "
       "PEs"},
      [this] { return contention().count(); }};
  Counter readCycles_{
      *this,
      {"memory_read_cycles", "cycles",
       "Cycles that the PE's slowest iterator waited for reads of the unit's BRAM (SharedMem), "
       "page misses excluded"},
      [this] { return (memoryWait().total - memoryWait().onMisses).count(); }};
  Counter missCycles_{*this,
                      {"page_miss_cycles", "cycles",
                       "Cycles that the PE's slowest iterator waited on page cache misses"},
                      [this] { return memoryWait().onMisses.count(); }};
};

}  // namespace joinsim::leapfrog
