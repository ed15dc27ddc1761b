#include "modules/leapfrog/arbiter/page_streamer.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace joinsim::leapfrog {

void PageStreamer::Config::declare(Parameters& parameters) {
  parameters.addChoice(
      "arbiter.streamer", sharing, {"shared", "per_unit"},
      "How pages get from global memory to the units: shared uses one streamer in the arbiter; "
      "per_unit gives each unit its own streamer and DRAM port. With per_unit the arbiter tracks "
      "no pages, so it neither routes by pages nor prefetches");
  parameters.add("arbiter.stream_setup_cycles", setup, kAtLeastOneCycle,
                 "Cycles that a page streamer takes from choosing a miss or a prefetch to "
                 "requesting the page from global memory");
  parameters.add("arbiter.streams", streams, "streams", {1, 64},
                 "Pages that each page streamer can move from global memory to the units at once. "
                 "A global memory of BRAM has one bank per stream");
  parameters.add(
      "seed", seed, "", {0, std::numeric_limits<unsigned>::max()},
      "Seed of timing jitter: about one page transfer in 64 starts a cycle late, which shows how "
      "much of a cycle count is chance. 0 turns jitter off");
}

PageStreamer::PageStreamer(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                           unsigned units, PageSize pageSize, LikelyPageCache* likelyPages)
    : Block(name),
      step_(clock, Phase::grant, [this] { step(); }),
      misses("misses", units, step_),
      clock_(clock),
      config_(config),
      likelyPages_(likelyPages),
      streams_(makeNumbered<PageStream>("stream", config.streams, step_, pageSize)),
      fills_(makeNumbered<FillPort>("fill", units, clock)) {}

void PageStreamer::prefetch(PageTag page, unsigned unit, Cycles from, Process& requester) {
  prefetch_ = {page, unit, true};
  requester_ = &requester;
  step_.wakeAt(prefetchFrom_ = from);
}

void PageStreamer::step() {
  for (const auto& stream : streams_) {
    if (stream->advance()) finish(stream->request());
  }
  const auto free = std::ranges::find_if(streams_, &PageStream::isIdle);
  if (free == streams_.end() || !step_.reached(nextStartAt_)) return;
  const auto request = nextRequest();
  if (!request) return;
  nextStartAt_ = clock_.now() + 1_cy;
  if (likelyPages_ != nullptr) likelyPages_->record(request->page, request->unit);
  (*free)->start(*request, *fills_[request->unit], clock_.now() + config_.setup + jitter());
  if (streams_.size() > 1) step_.wakeAt(nextStartAt_);
}

Cycles PageStreamer::jitter() const {
  if (config_.seed == 0) return 0_cy;
  constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
  const std::uint64_t mixed = (clock_.now().count() ^ config_.seed * kGoldenRatio) * kGoldenRatio;
  return Cycles((mixed ^ mixed >> 32) * kGoldenRatio >> 58 == 0 ? 1 : 0);
}

std::optional<PageStream::Request> PageStreamer::nextRequest() {
  const bool hasPrefetch = prefetch_ && step_.reached(prefetchFrom_);
  const bool prefetchHasTurn = hasPrefetch && !lastWasPrefetch_;
  if (const auto unit = prefetchHasTurn ? std::nullopt : misses.grant()) {
    ++missStreams_;
    lastWasPrefetch_ = false;
    const PageTag page = misses[*unit]->front();
    misses[*unit]->pop();
    return PageStream::Request{page, *unit};
  }
  if (!hasPrefetch) return std::nullopt;
  ++prefetchStreams_;
  lastWasPrefetch_ = true;
  return std::exchange(prefetch_, std::nullopt);
}

void PageStreamer::finish(const PageStream::Request& request) {
  idleWatcher_.wakeAt(clock_.now());
  if (request.isPrefetch) std::exchange(requester_, nullptr)->wakeAt(clock_.now() + 1_cy);
}

bool PageStreamer::isIdle(Process& watcher) {
  return idleWatcher_.answer(std::ranges::all_of(streams_, &PageStream::isIdle), watcher);
}

}  // namespace joinsim::leapfrog
