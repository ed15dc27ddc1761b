#pragma once

#include <deque>
#include <optional>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/leapfrog/unit/tag_array.h"
#include "tlm_sockets/fifo/fifo_merge.h"

namespace joinsim::leapfrog {

/// The arbiter's table of which unit was last sent each page, used to route a task to the unit that
/// holds its pages (thesis 5.2.1). The table is only a hint.
///
/// Ports: `evictions` from each unit.
/// Timing: one update a cycle. A new record has priority over eviction notices, which are taken
/// round robin. An update is visible two cycles later. Callers account for the time of lookups.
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

  Counter forgotten_{*this,
                     {"forgotten", "pages",
                      "Entries of the arbiter's page-to-unit table that were evicted to "
                      "make room for newer ones"}};
  Counter notices_{*this,
                   {"eviction_notices", "pages",
                    "Notices that the arbiter received from units that had evicted a page"}};
};

}  // namespace joinsim::leapfrog
