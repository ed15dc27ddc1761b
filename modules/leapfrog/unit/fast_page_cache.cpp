#include "modules/leapfrog/unit/fast_page_cache.h"

#include <algorithm>
#include <cstring>

#include "modules/leapfrog/unit/shared_mem.h"

namespace joinsim::leapfrog {

FastPageCache::FastPageCache(const sc_core::sc_module_name& name, Clock& clock,
                             const Config& config, const Clients& clients)
    : PageCache(name, clock, config, clients.readers),
      hasSeveralJoins_(clients.areSeveralJoins),
      lifetime_(clock.quantum() * kLeadsInLifetime) {}

void FastPageCache::start_of_simulation() {
  ReusedPayload payload;
  const DirectReads& offer = payload.attach<DirectReads>();
  tlm::tlm_dmi dmi;
  if (!memory(0)->get_direct_mem_ptr(payload, dmi) || offer.ports.banks == nullptr) {
    SC_REPORT_ERROR("joinsim/leapfrog", "in fast timing a PageCache must be bound to a SharedMem");
  }
  sharedMem_ = reinterpret_cast<const TrieNode*>(dmi.get_dmi_ptr());
  ports_ = offer.ports;
  ports_.before += config_.lookup;
  ports_.areShared = hasSeveralJoins_;
}

void FastPageCache::restart() {
  PageCache::restart();
  horizon_ = stableUntil_ = 0_cy;
  evictedAt_ = clock_.now();
  lifetime_ = clock_.quantum() * kLeadsInLifetime;
}

// No plain pointer is given, since it would have to be withdrawn at each eviction.
bool FastPageCache::grantDirect(Payload& payload) {
  if (auto* offer = payload.get_extension<DirectReads>()) {
    offer->ports = ports_;
    offer->directory = this;
  }
  return false;
}

void FastPageCache::advanceHorizon() {
  const Cycles now = clock_.now();
  const Cycles lead(std::max(lifetime_, now - evictedAt_).count() / kLeadsInLifetime + 1);
  horizon_ = now + clock_.quantum();
  if (!hasSeveralJoins_) return;
  // The next eviction may follow a fill at once, so during a fill the lead counts from the last
  // eviction and not from now.
  const Cycles from = now < stableUntil_ ? evictedAt_ : now;
  horizon_ = std::min(horizon_, std::max(from + lead, stableUntil_));
}

[[gnu::flatten]] void FastPageCache::request(unsigned reader, Cycles at) {
  TargetPort& port = readers_[reader]->in;
  if (!SharedMem::admitRead(port.payload(), ~std::uint64_t{0})) return port.respond(at);
  const std::uint64_t address = port.payload().get_address();
  const Miss read{pageSize_.pageAt(address), reader, ports_.book(nodeAt(address), at)};
  Slot* slot = tags_.find(read.page);
  if (slot != nullptr && slot->landedAt != Cycles::never()) return port.respond(serve(read, *slot));
  unreported_.request(reader, read.at + 1_cy);
  blocked_.push_back(read);
  blockedReaders_.set(clock_.now(), blocked_.size());
}

bool FastPageCache::isOnItsWay(PageTag page) const {
  return (fillState_ != FillState::idle && page == fillPage_) ||
         std::ranges::count(asked_, page) > 0;
}

// Returns the cycle in which the data arrives. Only the latest page can still be being written.
Cycles FastPageCache::serve(const Miss& read, Slot& slot) {
  Payload& payload = readers_[read.reader]->in.payload();
  const std::uint64_t address = payload.get_address();
  const Cycles landed = slot.landedAt <= read.at ? read.at : landedAt(address);
  Cycles turn = read.at;
  if (landed > read.at) {
    ++missed_;
    turn = ports_.bookAgain(nodeAt(address), landed + 1_cy);
    replayedAt_ = std::max(replayedAt_, turn);
    if (auto* stall = payload.get_extension<MissStall>()) stall->cycles = turn - read.at;
  }
  slot.noteHits(landed > read.at ? 0 : 1, turn);
  std::memcpy(payload.get_data_ptr(),
              reinterpret_cast<const std::byte*>(slot.nodes) + (address & (pageSize_.bytes() - 1)),
              payload.get_data_length());
  return turn + ports_.after;
}

[[gnu::flatten]] void FastPageCache::reportMiss() {
  const auto reader = nextToReport();
  if (!reader) return;
  const Cycles done = clock_.now() + config_.report;
  unreported_.occupyUntil(done);
  const PageTag page = pageSize_.pageAt(readers_[*reader]->in.payload().get_address());
  if (!isOnItsWay(page)) misses->push(done - 1_cy) = asked_.emplace_back(page);
}

void FastPageCache::startFill(Cycles at) {
  victim_ = &tags_.placeFor(fillPage_);
  fillState_ = FillState::claim;
  claimAt_ = at + config_.place - 1_cy;
  claimSlot();
}

[[gnu::flatten]] void FastPageCache::claimSlot() {
  if (fillState_ != FillState::claim) return;
  const Cycles now = clock_.now();
  claimAt_ = std::max({claimAt_, replayedAt_ + 1_cy, now});
  const bool evicts = !victim_->isEmpty() && !victim_->holds(fillPage_);
  const Cycles unusedFor = claimAt_ - std::min(victim_->use.last, claimAt_);
  if (!evictVictim(claimAt_)) return;
  if (evicts) {
    const Cycles longest = clock_.quantum() * kLeadsInLifetime;
    lifetime_ = Cycles((lifetime_ * 3 + std::min(unusedFor, longest)).count() / 4);
    evictedAt_ = now;
  }
  fillState_ = FillState::claimed;
  if (fillPort_.payload().is_write()) return write(claimAt_ + 1_cy);
  fillPort_.respond(claimAt_ + 1_cy);
}

void FastPageCache::write(Cycles at) {
  const auto* lent = fillPort_.payload().get_extension<Loan>();
  loan_.data = lent != nullptr ? lent->data : nullptr;
  victim_->first = NodeAddress(static_cast<std::uint32_t>(fillPage_) * pageSize_.nodes());
  victim_->size = pageSize_.nodes();
  victim_->nodes = loan_.data != nullptr ? reinterpret_cast<const TrieNode*>(loan_.data)
                                         : sharedMem_ + localAddress(*victim_) / kNodeBytes;
  store(at, claimAt_ + 1_cy);
}

[[gnu::flatten]] void FastPageCache::onWriteStarted(Cycles end) {
  ++fills_;
  fillState_ = FillState::idle;
  if (victim_->landedAt == Cycles::never()) victim_->landedAt = end;
  victim_->use.last = victim_->filledAt = end - 1_cy;
  const auto asked = std::ranges::find(asked_, fillPage_);
  if (asked != asked_.end()) asked_.erase(asked);
  std::erase_if(blocked_, [this](const Miss& miss) {
    if (miss.page != fillPage_) return false;
    unreported_.withdraw(miss.reader);
    served_.emplace_back(miss.reader, serve(miss, *victim_));
    return true;
  });
  blockedReaders_.set(clock_.now(), blocked_.size());
  // Replayed reads delay the next eviction, but they occupy the port until only one more read fits
  // before it.
  const Cycles nextClaim = std::max(end + config_.place, replayedAt_ + 1_cy);
  stableUntil_ = nextClaim + 1_cy - std::min(config_.lookup, nextClaim);
  if (!served_.empty()) {
    stableUntil_ = std::min(stableUntil_, std::max(served_.front().second, end) + 1_cy);
  }
  advanceHorizon();
  // Last, because a reader goes on within the call, and may block again.
  for (const auto& [reader, at] : served_) readers_[reader]->in.respond(at);
  served_.clear();
  fillPort_.respond(end);
}

}  // namespace joinsim::leapfrog
