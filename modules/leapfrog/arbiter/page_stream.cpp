#include "modules/leapfrog/arbiter/page_stream.h"

#include <algorithm>
#include <sstream>

namespace joinsim::leapfrog {

FillPort::FillPort(const char* name, Clock& clock)
    : port(name, clock, {[this](Cycles at) { claims.front()->onFillResponse(at); }}) {}

PageStream::PageStream(const sc_core::sc_module_name& name, Process& owner, PageSize pageSize)
    : Block(name),
      owner_(owner),
      pageSize_(pageSize),
      page_(pageSize.nodes()),
      memory_("memory", owner.clock(), {[this](Cycles at) { onMemoryResponse(at); }}) {}

void PageStream::start(const Request& request, FillPort& fill, Cycles at) {
  state_ = State::asking;
  request_ = request;
  fill_ = &fill;
  fill.claims.push_back(this);
  startedAt_ = owner_.clock().now();
  askedAt_ = at;
  readAt_ = Cycles::never();
  beats_.reset(pageSize_.lines(), owner_.clock().timing());
  loan_.isWanted = owner_.clock().timing() == Timing::fast;
  loan_.data = nullptr;
  activity_.set(startedAt_, request.isPrefetch ? Cause::prefetch : Cause::miss);
  events_.post(at, Event::read, request.page);
  memory_.send(
      payload_.prepare(tlm::TLM_READ_COMMAND, pageSize_.firstByte(request.page), std::span(page_)),
      at);
  state_ = State::waitingForPort;
  advance();
}

void PageStream::onMemoryResponse(Cycles at) {
  requireSuccess(payload_, *this);
  readAt_ = at;
  if (state_ != State::asking) owner_.wake();
}

bool PageStream::advance() {
  const Cycles now = owner_.clock().now();
  if (state_ == State::waitingForPort && hasPort()) {
    // Fast timing skips the slot reservation if memory has already answered.
    const bool isRead = readAt_ != Cycles::never() && owner_.clock().timing() == Timing::fast;
    state_ = isRead ? State::filling : State::reserving;
    if (isRead) bufferLines();
    sendToUnit(isRead ? payload_ : reservation_,
               isRead ? tlm::TLM_WRITE_COMMAND : tlm::TLM_IGNORE_COMMAND,
               std::max(askedAt_, now + 1_cy));
  }
  if (state_ == State::reserving && answeredAt_ != Cycles::never() && readAt_ != Cycles::never()) {
    state_ = State::filling;
    bufferLines();
    sendToUnit(payload_, tlm::TLM_WRITE_COMMAND, std::max({readAt_, answeredAt_, now}));
  }
  // No unit has a page before memory has sent it.
  if (state_ != State::filling || answeredAt_ == Cycles::never() ||
      !owner_.reached(std::max(answeredAt_, beats_.at.back() + 1_cy))) {
    return false;
  }
  requireSuccess(payload_, *this);
  state_ = State::idle;
  fill_->claims.pop_front();
  if (!fill_->claims.empty()) owner_.wake();
  busyCycles_ += now - startedAt_;
  events_.post(now, Event::deliver, request_.unit);
  activity_.set(now, 0);
  return true;
}

// The lines enter the buffer in order and one a cycle, and each can leave it in the next.
void PageStream::bufferLines() {
  for (Cycles& line : beats_.at) {
    if (line == Cycles::never()) line = readAt_;
  }
  beats_.at.back() = std::max(beats_.at.back(), readAt_);
  beats_.passThrough(1_cy, 0_cy);
}

void PageStream::sendToUnit(ReusedPayload& payload, tlm::tlm_command command, Cycles at) {
  answeredAt_ = Cycles::never();
  payload.prepare(command, pageSize_.firstByte(request_.page), std::span(page_));
  // TLM has no constant data pointer, though a write leaves the data alone.
  if (loan_.data != nullptr) payload.set_data_ptr(const_cast<unsigned char*>(loan_.data));
  fill_->port.send(payload, at);
}

void PageStream::onFillResponse(Cycles at) {
  owner_.wakeAt(answeredAt_ = at);
}

std::string PageStream::waitingFor() const {
  if (isIdle()) return {};
  std::ostringstream text;
  if (readAt_ == Cycles::never()) {
    text << "global memory to send " << request_.page;
  } else {
    text << "unit" << request_.unit << " to take " << request_.page;
  }
  return text.str();
}

}  // namespace joinsim::leapfrog
