#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "modules/base/block.h"
#include "modules/leapfrog/arbiter/likely_page_cache.h"
#include "modules/leapfrog/arbiter/page_stream.h"
#include "tlm_sockets/fifo/fifo_merge.h"

namespace joinsim::leapfrog {

/// The part of the arbiter that moves pages from global memory to the units (thesis 5.2.2).
///
/// Ports: `misses` from each unit; `memory(stream)`; `fill(unit)` writes a page as one burst.
/// Timing: at most one PageStream starts per cycle, the free one with the lowest number. Misses are
/// taken in round-robin order, and alternate with prefetches when both wait.
class PageStreamer : public Block, public IdleSignal {
  Process step_;

 public:
  enum class Sharing : std::uint8_t { shared, perUnit };

  struct Config {
    Sharing sharing = Sharing::shared;
    Cycles setup{1};
    unsigned streams = 1;
    unsigned seed = 0;

    bool isPerUnit() const { return sharing == Sharing::perUnit; }
    void declare(Parameters& parameters);
  };

  FifoMerge<PageTag> misses;

  /// The destination of each page is recorded in `likelyPages`, unless that is null.
  PageStreamer(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
               unsigned units, PageSize pageSize, LikelyPageCache* likelyPages);

  InitiatorSocket& memory(unsigned stream) { return streams_[stream]->memory(); }
  InitiatorSocket& fill(unsigned unit) { return fills_[unit]->port.socket; }

  /// Asks for a page to be streamed to a unit. `requester` wakes in the cycle after the page has
  /// arrived.
  void prefetch(PageTag page, unsigned unit, Cycles from, Process& requester);
  bool prefetching() const { return requester_ != nullptr; }

  void restart() override {
    misses.restart();
    lastWasPrefetch_ = false;
  }
  bool isIdle(Process& watcher) override;

 private:
  void step();
  Cycles jitter() const;
  std::optional<PageStream::Request> nextRequest();
  void finish(const PageStream::Request& request);

  Clock& clock_;
  const Config config_;
  LikelyPageCache* const likelyPages_;
  std::vector<std::unique_ptr<PageStream>> streams_;
  std::vector<std::unique_ptr<FillPort>> fills_;

  std::optional<PageStream::Request> prefetch_;  ///< until it is started
  Cycles prefetchFrom_;
  Cycles nextStartAt_;
  Process* requester_ = nullptr;
  bool lastWasPrefetch_ = false;
  IdleWatcher idleWatcher_;

  Counter missStreams_{
      *this, {"miss_streams", "pages", "Pages sent to a unit because its page cache missed"}};
  Counter prefetchStreams_{*this,
                           {"prefetch_streams", "pages",
                            "Pages prefetched to a unit before the task that will read "
                            "them"}};
};

}  // namespace joinsim::leapfrog
