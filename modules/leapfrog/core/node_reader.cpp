#include "modules/leapfrog/core/node_reader.h"

namespace joinsim::leapfrog {

NodeReader::NodeReader(Traced& owner, Clock& clock, Process& client, unsigned nodesPerRead)
    : clock_(clock),
      client_(client),
      mayGetDirectory_(clock.timing() == Timing::fast),
      buffer_(nodesPerRead),
      port_("memory", clock_, {[this](Cycles at) { onResponse(at); }}),
      stall_(owner, "stall", Track::Kind::state, {"", "waiting for a page"}) {}

void NodeReader::onResponse(Cycles at) {
  requireSuccess(payload_, port_.socket);
  arrival_ = at;
  if (directory_ == nullptr) return client_.wake();
  if (std::exchange(state_, State::arrived) != State::sent) return;
  page_ = directory_->find(nodeAt(payload_.get_address()));
  client_.runAtOnce();
}

void NodeReader::askForDirectory() {
  mayGetDirectory_ = false;
  const DirectReads& offer = payload_.attach<DirectReads>();
  tlm::tlm_dmi plain;
  socket()->get_direct_mem_ptr(prepareNodeRead(payload_, {}, buffer_), plain);
  directory_ = offer.directory;
  ports_ = offer.ports;
}

bool NodeReader::turnTo(NodeAddress address, Cycles time) {
  if (mayGetDirectory_) askForDirectory();
  if (directory_ != nullptr) {
    if (time >= horizon()) directory_->advanceHorizon();
    if (time >= horizon()) {
      client_.wakeAt(time);
      return false;
    }
    if (ResidentPage* page = page_->has(address) ? page_ : directory_->find(address)) {
      page_ = page;
      if (time >= page->landedAt) return true;
    }
  }
  missStall_.cycles = 0_cy;
  state_ = State::sending;
  port_.send(prepareNodeRead(payload_, address, buffer_), time);
  if (state_ == State::sending) state_ = State::sent;
  return false;
}

}  // namespace joinsim::leapfrog
