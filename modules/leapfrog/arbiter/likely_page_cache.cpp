#include "modules/leapfrog/arbiter/likely_page_cache.h"

namespace joinsim::leapfrog {

void LikelyPageCache::Config::declare(Parameters& parameters) {
  parameters.add("sets", sets, "sets", {1, 65'536},
                 "Sets in the arbiter's table of which unit was last sent each page, used to "
                 "route tasks");
  parameters.add("ways", ways, "ways", {1, 64},
                 "Pages in each set of the arbiter's table of which unit was last sent each page");
}

LikelyPageCache::LikelyPageCache(const sc_core::sc_module_name& name, Clock& clock,
                                 const Config& config, unsigned units)
    : Block(name),
      takeEviction_(clock, Phase::observe, [this] { takeEviction(); }),
      evictions("evictions", units, takeEviction_),
      clock_(clock),
      tags_(config.sets, config.ways) {}

std::optional<unsigned> LikelyPageCache::owner(PageTag page) {
  applyUpTo(clock_.now());
  const auto* entry = tags_.find(page);
  return entry != nullptr ? std::optional(entry->unit) : std::nullopt;
}

void LikelyPageCache::record(PageTag page, unsigned unit) {
  take(page, unit, false);
}

void LikelyPageCache::takeEviction() {
  const auto unit = evictions.grant();
  if (!unit) return;
  ++notices_;
  take(evictions[*unit]->front(), *unit, true);
  evictions[*unit]->pop();
}

void LikelyPageCache::take(PageTag page, unsigned unit, bool isEviction) {
  const Cycles now = clock_.now();
  applyUpTo(now);
  updates_.push_back({now + 2_cy, page, unit, isEviction});
  evictions.occupyUntil(now + 1_cy);
}

void LikelyPageCache::applyUpTo(Cycles cycle) {
  for (; !updates_.empty() && updates_.front().showsAt <= cycle; updates_.pop_front()) {
    const auto& [showsAt, page, unit, isEviction] = updates_.front();
    if (isEviction) {
      auto* entry = tags_.find(page);
      if (entry != nullptr && entry->unit == unit) entry->clear();
    } else {
      auto& entry = tags_.placeFor(page);
      if (!entry.isEmpty() && !entry.holds(page)) ++forgotten_;
      entry.fill(page, showsAt);
      entry.unit = unit;
    }
  }
}

void LikelyPageCache::invalidate(PageRange pages) {
  applyUpTo(Cycles::never());
  tags_.forEachIn(pages, [](auto& entry) { entry.clear(); });
}

}  // namespace joinsim::leapfrog
