#pragma once

#include "modules/leapfrog/core/leapfrog_triejoin_core.h"
#include "modules/leapfrog/unit/page_cache.h"
#include "modules/leapfrog/unit/shared_mem.h"
#include "modules/leapfrog/unit/unit_base.h"

namespace joinsim::leapfrog {

/// A core with its own PageCache and SharedMem: the thesis's LeapfrogTriejoinUnit (5.1). A child
/// task stays in the unit if enough of its likely pages (the first that its iterators will read)
/// are resident. Otherwise it is spilled to the arbiter.
class Unit final : public UnitBase, public SpillRule {
 public:
  struct Config {
    LeapfrogTriejoinCore::Config core;
    PageCache::Config pageCache;
    SharedMem::Config sharedMem;
    unsigned spillBelowPercent = 50;
    CoreFactory makeCore = {};  ///< if set, replaces the LeapfrogTriejoinCore

    void declare(Parameters& parameters);
  };

  Unit(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
       const Widths& widths);

  PeTimes times() const override { return core_->times(); }
  void observeBusyPes(Process& observer) override { core_->observeBusyPes(observer); }
  void setDraining(bool draining) override { core_->setDraining(draining); }
  void invalidate(PageRange pages) override {
    pageCache_->invalidate(pages);
    core_->invalidate(pages);
  }

  bool isIdle(Process& watcher) override;
  unsigned busyPes() const override { return core_->busyPes(); }
  bool maySpill() const override { return spillBelowPercent_ > 0; }
  bool shouldSpill(const Task& child) const override;

 private:
  const PageSize pageSize_;
  const unsigned spillBelowPercent_;
  std::unique_ptr<CoreBase> core_;
  std::unique_ptr<PageCache> pageCache_;
  SharedMem sharedMem_;
};

}  // namespace joinsim::leapfrog
