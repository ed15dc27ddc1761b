#pragma once

#include <deque>
#include <optional>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/leapfrog/unit/tag_array.h"
#include "tlm_sockets/fifo/fifo_merge.h"

namespace joinsim::leapfrog {

/// The arbiter's record of which unit was sent each page last (thesis 5.2.1). It is only a hint.
///
/// Ports: `evictions` from each unit.
/// Timing: takes one update a cycle: a record, or else an eviction notice, in round-robin order. An
/// update shows two cycles later. Callers charge the lookups.
class LikelyPageCache : public Block {
  Process takeEviction_;

 public:
  struct Config {
    unsigned sets = 64;
    unsigned ways = 4;

    void declare(Parameters& parameters);
  };

  FifoMerge<PageTag> evictions;

  LikelyPageCache(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                  unsigned units);

  std::optional<unsigned> owner(PageTag page);
  void record(PageTag page, unsigned unit);
  void invalidate(PageRange pages);

  void restart() override {
    tags_.restart();
    evictions.restart();
  }

 private:
  struct Owner {
    EntryUse use;
    unsigned unit = 0;
  };

  struct Update {
    Cycles showsAt;
    PageTag page{};
    unsigned unit = 0;
    bool isEviction = false;
  };

  void takeEviction();
  void take(PageTag page, unsigned unit, bool isEviction);
  void applyUpTo(Cycles cycle);

  Clock& clock_;
  TagArray<Owner> tags_;
  std::deque<Update> updates_;

  Counter forgotten_{*this, {"forgotten", "pages", "Records pushed out by newer ones"}};
  Counter notices_{*this, {"eviction_notices", "pages", "Eviction notices taken"}};
};

}  // namespace joinsim::leapfrog
