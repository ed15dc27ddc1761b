#include "modules/leapfrog/unit/page_cache.h"

#include <algorithm>
#include <span>
#include <sstream>

#include "modules/leapfrog/unit/accurate_page_cache.h"
#include "modules/leapfrog/unit/fast_page_cache.h"

namespace joinsim::leapfrog {

void PageCache::Config::declare(Parameters& parameters) {
  parameters.add("sets", sets, "sets", {1, 4096},
                 "Sets in each unit's page cache (the thesis's pNumSets)");
  parameters.add("ways", ways, "ways", {1, 64},
                 "Pages in each set of a unit's page cache: its associativity (the thesis's "
                 "pNumWays)");
  parameters.add("page_nodes", pageNodes, "nodes", {kLineNodes, 65'536, true},
                 "Size of a page, the block that a unit's page cache fetches from global memory, "
                 "in 64-bit trie nodes");
  parameters.add("lookup_cycles", lookup, kAnyLatency,
                 "Cycles that the page cache takes to check its tags for a read");
  parameters.add("report_cycles", report, kAtLeastOneCycle,
                 "Cycles that the page cache takes to pick an iterator that missed and request "
                 "its page, unless the page is already requested");
  parameters.add("place_cycles", place, {2, kAnyLatency.max},
                 "Cycles that the page cache takes to choose a slot for an incoming page and "
                 "evict the page there");
  replacement.declare(parameters, "replacement",
                      "Which page the page cache evicts from a full set: lru the least recently "
                      "used, fifo the one filled first, random any");
  parameters.addChoice(
      "resume_on", resume, {"page", "line"},
      "When an iterator that missed in the page cache resumes: page waits for the whole page; "
      "line waits only for the 512-bit line it needs. line takes effect only when global memory "
      "is BRAM");
}

std::unique_ptr<PageCache> PageCache::make(const char* name, Clock& clock, const Config& config,
                                           const Clients& clients) {
  if (clock.timing() == Timing::fast) {
    return std::make_unique<FastPageCache>(name, clock, config, clients);
  }
  return std::make_unique<AccuratePageCache>(name, clock, config, clients);
}

PageCache::Reader::Reader(PageCache& cache, unsigned index)
    : in(numbered("reader", index).c_str(), cache.clock_,
         {.request = [&cache, index](Payload& /*payload*/, Cycles at) { cache.request(index, at); },
          .direct = [&cache](Payload& payload,
                             tlm::tlm_dmi& /*dmi*/) { return cache.grantDirect(payload); }}),
      out(numbered("memory", index).c_str(), cache.clock_,
          {[this](Cycles at) { in.respond(at); }}) {}

PageCache::PageCache(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                     unsigned readers)
    : Block(name),
      reportMiss_(clock, Phase::grant, [this] { reportMiss(); }),
      claimSlot_(clock, Phase::observe, [this] { claimSlot(); }),
      clock_(clock),
      config_(config),
      pageSize_(config.pageNodes),
      tags_(config.sets, config.ways, config.replacement),
      unreported_(readers, reportMiss_),
      fillPort_("fill", clock, {[this](Payload& payload, Cycles at) { acceptFill(payload, at); }}),
      storePort_("store", clock, {[this](Cycles at) { onWriteStarted(at); }}) {
  for (unsigned index = 0; index < readers; ++index) {
    readers_.push_back(std::make_unique<Reader>(*this, index));
  }
}

void PageCache::acceptFill(Payload& payload, Cycles at) {
  const PageTag page = pageSize_.pageAt(payload.get_address());
  const bool isReserved = fillState_ == FillState::claimed;
  if (payload.is_read() || payload.get_address() != pageSize_.firstByte(page) ||
      payload.get_data_length() != pageSize_.bytes() ||
      (isReserved && (page != fillPage_ || !payload.is_write()))) {
    payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    return fillPort_.respond(at);
  }
  payload.set_response_status(tlm::TLM_OK_RESPONSE);
  if (isReserved) return write(at);
  fillPage_ = page;
  startFill(at);
}

// A page that is resident already keeps its slot, and its readers go on.
bool PageCache::evictVictim(Cycles at) {
  if (victim_->holds(fillPage_)) return true;
  if (!victim_->isEmpty()) {
    if (!evictions->canPush()) return false;
    ++evicted_;
    evictions->push(at) = victim_->page();
  }
  victim_->fill(fillPage_, at);
  victim_->landedAt = Cycles::never();
  return true;
}

// A memory that responds only at the end of a page has sent the lines earlier, so they are timed as
// written when they came.
void PageCache::store(Cycles at, Cycles slotFreeAt) {
  const Payload& page = fillPort_.payload();
  if (const auto* beats = page.get_extension<Beats>()) {
    landed_.copy_from(*beats);
  } else {
    landed_.reset(pageSize_.lines(), clock_.timing(), at);
  }
  landed_.at.front() = std::max(landed_.at.front(), slotFreeAt);
  fillState_ = FillState::write;
  storePort_.send(stored_.prepare(tlm::TLM_WRITE_COMMAND, localAddress(*victim_),
                                  std::span(page.get_data_ptr(), page.get_data_length())),
                  at);
}

Cycles PageCache::landedAt(std::uint64_t address) const {
  if (config_.resume == Resume::page) return victim_->landedAt;
  return landed_.of(address / kLineBytes & (pageSize_.lines() - 1));
}

void PageCache::invalidate(PageRange pages) {
  tags_.forEachIn(pages, [this](Slot& slot) {
    ++invalidated_;
    slot.clear();
    slot.size = 0;
  });
}

void PageCache::restart() {
  tags_.restart();
  unreported_.restart();
}

bool PageCache::isIdle(Process& watcher) {
  return misses->isDrained(watcher) && evictions->isDrained(watcher);
}

std::string PageCache::waitingFor() const {
  if (fillState_ == FillState::claim) return "room in the eviction queue";
  std::ostringstream text;
  for (const Miss& miss : blocked_) {
    text << (&miss == blocked_.data() ? "" : ", ") << miss.page << " for reader " << miss.reader;
  }
  return text.str();
}

}  // namespace joinsim::leapfrog
