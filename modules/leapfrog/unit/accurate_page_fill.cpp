// The half of AccuratePageCache that takes pages in.
#include <algorithm>
#include <utility>

#include "modules/leapfrog/unit/accurate_page_cache.h"

namespace joinsim::leapfrog {

void AccuratePageCache::startFill(Cycles at) {
  fillState_ = FillState::choose;
  advanceFill_.wakeAt(fillStepAt_ = at + config_.place - 2_cy);
}

void AccuratePageCache::advanceFill() {
  if (fillStepAt_ == Cycles::never() || !advanceFill_.reached(fillStepAt_)) return;
  if (fillState_ == FillState::write) return finishFill();
  if (fillState_ != FillState::choose) return;
  victim_ = &tags_.placeFor(fillPage_);
  fillState_ = FillState::claim;
  claimSlot_.wakeAt(fillStepAt_ = clock_.now() + 1_cy);
}

void AccuratePageCache::claimSlot() {
  if (fillState_ != FillState::claim || !replays_.empty() ||
      !claimSlot_.reached(std::max(fillStepAt_, replayedAt_ + 1_cy)) ||
      !evictVictim(clock_.now())) {
    return;
  }
  landingPage_ = fillPage_;
  landsUntil_ = Cycles::never();
  fillState_ = FillState::claimed;
  fillStepAt_ = clock_.now() + 1_cy;
  if (fillPort_.payload().is_write()) return write(fillStepAt_);
  fillPort_.respond(fillStepAt_);
}

void AccuratePageCache::write(Cycles at) {
  store(at, std::exchange(fillStepAt_, Cycles::never()));
}

void AccuratePageCache::onWriteStarted(Cycles end) {
  advanceFill_.wakeAt(fillStepAt_ = end);
  landsUntil_ = end + 1_cy;
  if (victim_->landedAt == Cycles::never()) victim_->landedAt = end;
  for (const Miss& miss : blocked_) {
    if (miss.page == fillPage_ && waits_[miss.reader].awaitsPage()) wake(miss.reader);
  }
}

void AccuratePageCache::finishFill() {
  ++fills_;
  fillState_ = FillState::idle;
  victim_->use.last = victim_->filledAt = clock_.now() - 1_cy;  // with its last line
  fillPort_.respond(clock_.now());
}

}  // namespace joinsim::leapfrog
