#include "modules/leapfrog/unit/accurate_page_cache.h"

#include <algorithm>

namespace joinsim::leapfrog {

AccuratePageCache::AccuratePageCache(const sc_core::sc_module_name& name, Clock& clock,
                                     const Config& config, const Clients& clients)
    : PageCache(name, clock, config, clients.readers), waits_(clients.readers) {
  for (unsigned bank = 0; bank < clients.banks; ++bank) {
    ports_.push_back(std::make_unique<LookupPort>(*this, clients.readers));
  }
}

void AccuratePageCache::request(unsigned reader, Cycles at) {
  const std::uint64_t line = readers_[reader]->in.payload().get_address() / kLineBytes;
  ports_[line & (ports_.size() - 1)]->turns.request(reader, at + config_.lookup);
}

[[gnu::flatten]] void AccuratePageCache::serve(RoundRobin& turns) {
  const auto reader = turns.grant();
  if (!reader) return;
  const Cycles now = clock_.now();
  turns.occupyUntil(now + 1_cy);
  waited_ += now - turns.askedAt();

  Payload& payload = readers_[*reader]->in.payload();
  const PageTag page = pageSize_.pageAt(payload.get_address());
  Slot* slot = tags_.find(page);
  if (slot == nullptr || (slot->landedAt > now && lineLandsAt(*reader) > now)) {
    return block(*reader, page);
  }
  if (waits_[*reader].missedAt == Cycles::never()) {
    ++slot->use.hits;
  } else {
    unblock(*reader);
  }
  slot->use.last = now;
  payload.set_address(localAddress(*slot) + (payload.get_address() & (pageSize_.bytes() - 1)));
  readers_[*reader]->out.send(payload, now);
}

// When a reader's data will be in SharedMem, if it reads the page that is being filled. never()
// while that is unknown.
Cycles AccuratePageCache::lineLandsAt(unsigned reader) const {
  if (fillState_ != FillState::write || fillStepAt_ == Cycles::never()) return Cycles::never();
  return landedAt(readers_[reader]->in.payload().get_address());
}

void AccuratePageCache::block(unsigned reader, PageTag page) {
  ++missed_;
  waits_[reader] = {.missedAt = clock_.now(), .page = page};
  blocked_.push_back({page, reader, clock_.now()});
  blockedReaders_.set(clock_.now(), blocked_.size());
  unreported_.request(reader, clock_.now() + 1_cy);
  if (page == fillPage_ && lineLandsAt(reader) != Cycles::never()) wake(reader);
}

void AccuratePageCache::wake(unsigned reader) {
  Wait& wait = waits_[reader];
  wait.wakesAt = std::max({lineLandsAt(reader), wait.missedAt + 1_cy, clock_.now()}) + 1_cy;
  replays_.push_back(reader);
  request(reader, wait.wakesAt);
}

void AccuratePageCache::unblock(unsigned reader) {
  replayedAt_ = clock_.now();
  if (auto* stall = readers_[reader]->in.payload().get_extension<MissStall>()) {
    stall->cycles = replayedAt_ - waits_[reader].missedAt;
  }
  waits_[reader] = {};
  unreported_.withdraw(reader);
  blocked_.erase(std::ranges::find(blocked_, reader, &Miss::reader));
  blockedReaders_.set(replayedAt_, blocked_.size());
  std::erase(replays_, reader);
  if (replays_.empty() && fillState_ == FillState::claim) claimSlot_.wake();
}

[[gnu::flatten]] void AccuratePageCache::reportMiss() {
  const Cycles now = clock_.now();
  if (!report_) {
    for (const unsigned reader : replays_) {
      if (waits_[reader].wakesAt <= now) unreported_.withdraw(reader);
    }
    const auto reader = nextToReport();
    if (!reader) return;
    report_ = {*reader, waits_[*reader].missedAt, now + config_.report - 1_cy};
  }
  if (!reportMiss_.reached(report_->dueAt)) return;
  Wait& wait = waits_[report_->reader];
  const bool stillWaits = wait.awaitsPage() && wait.missedAt == report_->missedAt;
  report_.reset();
  unreported_.occupyUntil(now + 1_cy);
  if (!stillWaits) return;

  const bool isOnItsWay = (wait.page == landingPage_ && now < landsUntil_) ||
                          std::ranges::any_of(blocked_, [&](const Miss& other) {
                            return other.page == wait.page && waits_[other.reader].hasAsked &&
                                   waits_[other.reader].awaitsPage();
                          });
  wait.hasAsked = true;
  if (!isOnItsWay) misses->push(now) = wait.page;
}

void AccuratePageCache::restart() {
  PageCache::restart();
  for (const auto& port : ports_) port->turns.restart();
}

}  // namespace joinsim::leapfrog
