#pragma once

#include "modules/leapfrog/unit/page_cache.h"

namespace joinsim::leapfrog {

/// The PageCache of fast timing. Readers access resident pages directly, through its PageDirectory.
/// The timing of a whole fill, and of the reads that waited for it, is computed in one call.
///
/// A read made ahead of time may find a page that would have been evicted by then, which makes a
/// thrashing cache look too good. So readers may run ahead by only a small part of the time for
/// which an unused page stays in the cache.
class FastPageCache final : public PageCache, PageDirectory {
 public:
  FastPageCache(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                const Clients& clients);

  void restart() override;

 private:
  static constexpr std::uint64_t kLeadsInLifetime = 32;

  void start_of_simulation() override;

  ResidentPage* find(NodeAddress address) override { return tags_.find(pageSize_.pageOf(address)); }
  void advanceHorizon() override;

  bool grantDirect(Payload& payload) override;
  void request(unsigned reader, Cycles at) override;
  bool isOnItsWay(PageTag page) const;
  Cycles serve(const Miss& read, Slot& slot);
  void reportMiss() override;

  void startFill(Cycles at) override;
  void claimSlot() override;
  void write(Cycles at) override;
  void onWriteStarted(Cycles end) override;

  const bool hasSeveralJoins_;
  ReadPorts ports_;
  const TrieNode* sharedMem_ = nullptr;
  Loan& loan_ = stored_.attach<Loan>();

  std::vector<PageTag> asked_;                       ///< pages requested, and not yet here
  std::vector<std::pair<unsigned, Cycles>> served_;  ///< readers, and when their data arrives
  Cycles claimAt_;
  Cycles stableUntil_;  ///< no read before this cycle can meet the next eviction

  Cycles lifetime_;  ///< of an unused page, as a moving average
  Cycles evictedAt_;
};

}  // namespace joinsim::leapfrog
