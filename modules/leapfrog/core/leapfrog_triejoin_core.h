#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "modules/leapfrog/core/core_base.h"
#include "modules/leapfrog/core/match_handler.h"
#include "modules/leapfrog/core/processing_element.h"
#include "modules/leapfrog/core/scheduler.h"

namespace joinsim::leapfrog {

/// A pool of PEs that traverses a join depth first (thesis 4.2 and Figure 4.4).
///
/// Ports: `tasks` in; `results` and `spills` out; `spillRule`; one memory socket per iterator.
/// Timing: that of its PEs and of the Scheduler and MatchHandlers which they share. Each queue has
/// one write port, which the handlers share round robin.
class LeapfrogTriejoinCore final : public CoreBase {
 public:
  struct Config {
    unsigned pes = 1;
    unsigned handlers = 1;
    unsigned rtlPes = 0;
    IntersectorFactory rtlJoin;   ///< makes the joins of the first rtlPes PEs
    IntersectorFactory makeJoin;  ///< makes the other PEs' joins; LeapfrogJoins if empty
    ProcessingElement::Config pe;
    Scheduler::Config scheduler;
    MatchHandler::Config handler;
    FifoConfig children;
    memory::ResultCache::Config resultCache{.bytes = 0};

    unsigned usedHandlers() const { return std::min(handlers, pes); }
    void declare(Parameters& parameters);
  };

  LeapfrogTriejoinCore(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                       const Widths& widths);

  unsigned readers() const override { return static_cast<unsigned>(pes_.size()) * iterators_; }
  InitiatorSocket& memory(unsigned reader) override {
    return pes_[reader / iterators_]->join().memory(reader % iterators_);
  }

  PePool pes() const { return pes_; }

  void setDraining(bool draining) override {
    for (const auto& handler : handlers_) handler->setDraining(draining);
  }
  void invalidate(PageRange pages) override {
    for (const auto& pe : pes_) pe->invalidate(pages);
    if (resultCache_) resultCache_->clear();
  }
  void observeBusyPes(Process& observer) override { scheduler_.observe(observer); }
  PeTimes times() const override;
  unsigned busyPes() const override { return scheduler_.busyPes(); }

  void restart() override;
  bool isIdle(Process& watcher) override;

 private:
  const unsigned iterators_;  ///< of each PE, its ConditionFilter's included
  std::unique_ptr<memory::ResultCache> resultCache_;
  std::vector<std::unique_ptr<ProcessingElement>> pes_;
  TimedFifo<ChildTask> children_;
  Scheduler scheduler_;
  MatchHandler::Shared shared_;
  std::vector<std::unique_ptr<MatchHandler>> handlers_;
};

}  // namespace joinsim::leapfrog
