#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "modules/leapfrog/unit/page_cache.h"

namespace joinsim::leapfrog {

/// The PageCache of accurate timing, which takes each step in its own cycle.
class AccuratePageCache final : public PageCache {
 public:
  AccuratePageCache(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                    const Clients& clients);

  void restart() override;

 private:
  /// What a reader waits for.
  struct Wait {
    Cycles missedAt = Cycles::never();
    Cycles wakesAt = Cycles::never();
    PageTag page{};
    bool hasAsked = false;

    bool awaitsPage() const { return missedAt != Cycles::never() && wakesAt == Cycles::never(); }
  };

  struct LookupPort {
    LookupPort(AccuratePageCache& cache, unsigned readers)
        : serve(cache.clock_, Phase::grant, [this, &cache] { cache.serve(turns); }),
          turns(readers, serve) {}

    Process serve;
    RoundRobin turns;
  };

  /// A blocked reader whose turn it is to request its page.
  struct Report {
    unsigned reader = 0;
    Cycles missedAt;
    Cycles dueAt;
  };

  // Reads, in accurate_page_cache.cpp.
  void request(unsigned reader, Cycles at) override;
  void serve(RoundRobin& turns);
  Cycles lineLandsAt(unsigned reader) const;
  void block(unsigned reader, PageTag page);
  void wake(unsigned reader);
  void unblock(unsigned reader);
  void reportMiss() override;

  // Fills, in accurate_page_fill.cpp.
  void startFill(Cycles at) override;
  void advanceFill();
  void claimSlot() override;
  void write(Cycles at) override;
  void onWriteStarted(Cycles end) override;
  void finishFill();

  std::vector<Wait> waits_;  ///< per reader
  std::vector<std::unique_ptr<LookupPort>> ports_;
  std::vector<unsigned> replays_;  ///< the blocked readers that know when they wake
  std::optional<Report> report_;

  Process advanceFill_{clock_, Phase::update, [this] { advanceFill(); }};
  Cycles fillStepAt_;
  PageTag landingPage_{};
  Cycles landsUntil_;  ///< the cycle after landingPage_ has been written
};

}  // namespace joinsim::leapfrog
