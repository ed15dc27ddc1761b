#pragma once

#include "modules/base/block.h"
#include "modules/leapfrog/arbiter/likely_page_cache.h"
#include "modules/leapfrog/arbiter/page_streamer.h"
#include "modules/leapfrog/arbiter/result_collector.h"
#include "modules/leapfrog/arbiter/task_router.h"
#include "tlm_sockets/clock/signal_driver.h"

namespace joinsim::leapfrog {

/// The ports of the join accelerator towards the evaluator and global memory.
class JoinPorts : public Block {
 public:
  sc_core::sc_fifo_in<Task> submit{"submit"};
  sc_core::sc_fifo_out<ResultBurst> getResult{"get_result"};
  sc_core::sc_out<bool> idle{"idle"};

  virtual InitiatorSocket& memory(unsigned stream) = 0;
  virtual void invalidate(PageRange pages) = 0;

 protected:
  JoinPorts(const sc_core::sc_module_name& name, Clock& clock);

  /// Whether no work is anywhere. If there is some, `watcher` wakes when it is worth asking again.
  virtual bool isQuiet(Process& watcher) = 0;

 private:
  void start_of_simulation() override { watchIdle_.wake(); }

  Process watchIdle_;
  SignalDriver<bool> idleDriver_;
};

/// The interface of an arbiter, as the accelerator sees it. Arbiter implements it, and so does the
/// wrapper of a user's arbiter.
class ArbiterBase : public JoinPorts {
 public:
  /// The ports that face one unit.
  struct UnitPorts {
    sc_core::sc_fifo_out<Task>& dispatch;
    sc_core::sc_fifo_in<Task>& spillUp;
    sc_core::sc_fifo_in<PageTag>& missReq;
    InitiatorSocket& missResp;
    sc_core::sc_fifo_in<PageTag>& evictReq;
    sc_core::sc_fifo_in<ResultBurst>& lftjResult;
    sc_core::sc_port<UnitStatus>& status;
  };

  virtual UnitPorts unit(unsigned index) = 0;

 protected:
  using JoinPorts::JoinPorts;
};

using ArbiterFactory = std::function<std::unique_ptr<ArbiterBase>(const char* name, Clock&)>;

/// Connects the units to the rest of the accelerator: routes tasks to them, streams pages to them
/// and collects their results, all in parallel (thesis 5.2).
///
/// Ports: `submit`, `getResult` and `idle` towards the caller; `memory()` towards PageMem;
/// `unit(i)` towards each unit.
/// Timing: that of TaskRouter, PageStreamer and ResultCollector. `idle` is high while no task,
/// page or result is anywhere in the system, the queues included.
class Arbiter final : public ArbiterBase {
 public:
  struct Config {
    LikelyPageCache::Config likelyPages;
    TaskRouter::Config router;
    PageStreamer::Config streamer;
    ResultCollector::Config collector;

    void declare(Parameters& parameters);
  };

  Arbiter(const sc_core::sc_module_name& name, Clock& clock, const Config& config, unsigned units,
          PageSize pageSize);

  /// The streams of a streamer have consecutive numbers.
  InitiatorSocket& memory(unsigned stream) override {
    return streamers_[stream / streamsEach_]->memory(stream % streamsEach_);
  }
  UnitPorts unit(unsigned index) override;
  void invalidate(PageRange pages) override {
    if (likelyPages_) likelyPages_->invalidate(pages);
  }

 private:
  bool isQuiet(Process& watcher) override;

  TaskRouter::UnitStatuses statuses_;
  const unsigned streamsEach_;
  std::unique_ptr<LikelyPageCache> likelyPages_;  ///< null if each unit has its own streamer
  std::vector<std::unique_ptr<FifoSink<PageTag>>> ignoredEvictions_;  ///< if likelyPages_ is null
  std::vector<std::unique_ptr<PageStreamer>> streamers_;
  TaskRouter router_;
  ResultCollector collector_;
};

}  // namespace joinsim::leapfrog
