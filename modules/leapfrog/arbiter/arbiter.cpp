#include "modules/leapfrog/arbiter/arbiter.h"

#include <algorithm>

namespace joinsim::leapfrog {
namespace {

std::vector<std::unique_ptr<PageStreamer>> makeStreamers(Clock& clock,
                                                         const PageStreamer::Config& config,
                                                         unsigned units, PageSize pageSize,
                                                         LikelyPageCache* likelyPages) {
  if (config.isPerUnit()) {
    return makeNumbered<PageStreamer>("streamer", units, clock, config, 1U, pageSize, nullptr);
  }
  std::vector<std::unique_ptr<PageStreamer>> one;
  one.push_back(
      std::make_unique<PageStreamer>("streamer", clock, config, units, pageSize, likelyPages));
  return one;
}

}  // namespace

JoinPorts::JoinPorts(const sc_core::sc_module_name& name, Clock& clock)
    : Block(name),
      watchIdle_(clock, Phase::observe, [this] { idleDriver_.set(isQuiet(watchIdle_)); }),
      idleDriver_("idle_driver", clock, idle, true) {}

void Arbiter::Config::declare(Parameters& parameters) {
  parameters.addGroup("likely_page_cache", likelyPages);
  router.declare(parameters);
  streamer.declare(parameters);
  collector.declare(parameters);
}

Arbiter::Arbiter(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                 unsigned units, PageSize pageSize)
    : ArbiterBase(name, clock),
      statuses_("unit_status", units),
      streamsEach_(config.streamer.streams),
      likelyPages_(config.streamer.isPerUnit()
                       ? nullptr
                       : std::make_unique<LikelyPageCache>("likely_page_cache", clock,
                                                           config.likelyPages, units)),
      ignoredEvictions_(
          makeNumbered<FifoSink<PageTag>>("evictions", likelyPages_ ? 0 : units, clock)),
      streamers_(makeStreamers(clock, config.streamer, units, pageSize, likelyPages_.get())),
      router_("router", clock, config.router, statuses_, pageSize, likelyPages_.get(),
              *streamers_.front()),
      collector_("collector", clock, config.collector, units) {
  router_.submitted()(submit);
  collector_.output(getResult);
}

Arbiter::UnitPorts Arbiter::unit(unsigned index) {
  const bool isShared = likelyPages_ != nullptr;
  PageStreamer& streamer = *streamers_[isShared ? 0 : index];
  return {.dispatch = router_.dispatch(index),
          .spillUp = router_.spills(index),
          .missReq = streamer.misses[isShared ? index : 0],
          .missResp = streamer.fill(isShared ? index : 0),
          .evictReq = isShared ? likelyPages_->evictions[index] : ignoredEvictions_[index]->in,
          .lftjResult = collector_.results[index],
          .status = statuses_[index]};
}

// The first busy block keeps the watcher, so this runs again only when that block has finished.
bool Arbiter::isQuiet(Process& watcher) {
  const auto isIdle = [&](auto& block) { return block->isIdle(watcher); };
  const bool quiet = std::all_of(statuses_.begin(), statuses_.end(), isIdle) &&
                     router_.isIdle(watcher) && std::ranges::all_of(streamers_, isIdle) &&
                     collector_.isIdle(watcher);
  if (quiet) router_.submitted()->watchFill(watcher);
  return quiet;
}

}  // namespace joinsim::leapfrog
