#include "modules/leapfrog/unit/page_cache.h"

#include <algorithm>
#include <span>
#include <sstream>

#include "modules/leapfrog/unit/accurate_page_cache.h"
#include "modules/leapfrog/unit/fast_page_cache.h"

namespace joinsim::leapfrog {

void PageCache::Config::declare(Parameters& parameters) {
  parameters.add("sets", sets, "sets", {1, 4096}, "Sets of each unit's page cache (pNumSets)");
  parameters.add("ways", ways, "ways", {1, 64}, "Pages in each set (pNumWays)");
  parameters.add("page_nodes", pageNodes, "nodes", {kLineNodes, 65'536, true},
                 "Size of a page, in 64-bit nodes");
  parameters.add("lookup_cycles", lookup, kAnyLatency, "Checking the tags for a read");
  parameters.add("report_cycles", report, kAtLeastOneCycle,
                 "Choosing a reader that has missed, and asking for its page unless another has");
  parameters.add("place_cycles", place, {2, kAnyLatency.max},
                 "Choosing the slot for a page that comes, and evicting what is there");
  replacement.declare(parameters, "replacement", "Which page of a full set is evicted");
  parameters.addChoice(
      "resume_on", resume, {"page", "line"},
      "A reader that missed goes on when its whole page is in, or when its line is. Only a global "
      "memory of BRAM can resume on a line");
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

// A memory that answers only at the end has sent its lines before that, and they were written as
// they came.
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
