#include "modules/leapfrog/unit/unit.h"

#include <algorithm>

namespace joinsim::leapfrog {

void Unit::Config::declare(Parameters& parameters) {
  core.declare(parameters);
  parameters.add("spill_below_percent", spillBelowPercent, "%", {0, 100},
                 "A unit spills a child task (sends it to the arbiter) if its page cache holds "
                 "less than this share of the task's likely pages, the first page that each "
                 "iterator will read. 0 never spills");
  parameters.addGroup("page_cache", pageCache);
  parameters.addGroup("shared_mem", sharedMem);
}

Unit::Unit(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
           const Widths& widths)
    : UnitBase(name),
      pageSize_(config.pageCache.pageNodes),
      spillBelowPercent_(config.spillBelowPercent),
      core_(config.makeCore
                ? config.makeCore("core", clock)
                : std::make_unique<LeapfrogTriejoinCore>("core", clock, config.core, widths)),
      pageCache_(PageCache::make("page_cache", clock, config.pageCache,
                                 {core_->readers(), config.sharedMem.banks, config.core.pes > 1})),
      sharedMem_("shared_mem", clock, config.sharedMem, core_->readers(),
                 config.pageCache.nodes()) {
  core_->tasks(dispatch);
  core_->spills(spillUp);
  core_->results(lftjResult);
  core_->spillRule(*this);
  for (unsigned reader = 0; reader < core_->readers(); ++reader) {
    core_->memory(reader).bind(pageCache_->reader(reader));
    pageCache_->memory(reader).bind(sharedMem_.reader(reader));
  }
  pageCache_->misses(missReq);
  pageCache_->evictions(evictReq);
  missResp.bind(pageCache_->fill());
  pageCache_->store().bind(sharedMem_.writer());
  sharedMem_.countAsConflicts([this] { return pageCache_->waitedForPorts(); });
}

bool Unit::isIdle(Process& watcher) {
  return core_->isIdle(watcher) && pageCache_->isIdle(watcher);
}

bool Unit::shouldSpill(const Task& child) const {
  const auto resident = std::ranges::count_if(child.clauses(), [&](unsigned clause) {
    return pageCache_->holds(child.likelyPage(clause, pageSize_));
  });
  return 100 * resident < spillBelowPercent_ * std::ssize(child.clauses());
}

}  // namespace joinsim::leapfrog
