#include "tlm_sockets/sockets.h"

#include <algorithm>
#include <string>
#include <utility>

#include "tlm_sockets/extensions.h"

namespace joinsim {

InitiatorPort::InitiatorPort(const char* name, Clock& clock, Handlers handlers)
    : socket(name), clock_(clock), handlers_(std::move(handlers)) {
  socket.bind(*this);
}

void InitiatorPort::sendThroughSocket(Payload& payload, Cycles at) {
  if (!std::exchange(knowsPeer_, true)) {
    auto* target = dynamic_cast<TargetPort*>(socket.operator->());
    if (target != nullptr && &target->clock_ == &clock_) {
      peer_ = target;
      target->peer_ = this;
      return send(payload, at);
    }
  }
  if (auto* loan = payload.get_extension<Loan>()) loan->isWanted = false;
  tlm::tlm_phase phase = tlm::BEGIN_REQ;
  sc_core::sc_time delay = clock_.delayTo(at);
  const tlm::tlm_sync_enum status = socket->nb_transport_fw(payload, phase, delay);
  clock_.expectKernelActivity();
  if (status == tlm::TLM_ACCEPTED) return;
  if (status == tlm::TLM_UPDATED && phase != tlm::BEGIN_RESP) return;
  const Cycles respondedAt = clock_.cycleAfter(delay);
  if (status == tlm::TLM_UPDATED) {
    phase = tlm::END_RESP;
    socket->nb_transport_fw(payload, phase, delay);
  }
  handlers_.response(respondedAt);
}

tlm::tlm_sync_enum InitiatorPort::nb_transport_bw(Payload& /*payload*/, tlm::tlm_phase& phase,
                                                  sc_core::sc_time& delay) {
  if (phase != tlm::BEGIN_RESP) return tlm::TLM_ACCEPTED;
  clock_.catchUp();
  handlers_.response(std::max(clock_.cycleAfter(delay), clock_.now()));
  return tlm::TLM_COMPLETED;
}

TargetPort::TargetPort(const char* name, Clock& clock, Handlers handlers)
    : socket(name), clock_(clock), handlers_(std::move(handlers)) {
  socket.bind(*this);
}

void TargetPort::respondThroughSocket(Payload& payload, Cycles at) {
  if (caller_ == Caller::blocked) return clock_.notify(responded_);
  tlm::tlm_phase phase = tlm::BEGIN_RESP;
  sc_core::sc_time delay = clock_.delayTo(at);
  socket->nb_transport_bw(payload, phase, delay);
  clock_.expectKernelActivity();
}

void TargetPort::refuseSecondRequest() const {
  SC_REPORT_ERROR(socket.name(), "a second request came before the first response");
}

tlm::tlm_sync_enum TargetPort::nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                               sc_core::sc_time& delay) {
  if (phase == tlm::END_RESP) return tlm::TLM_COMPLETED;
  if (phase != tlm::BEGIN_REQ) return tlm::TLM_ACCEPTED;
  if (answersAtOnce(payload, clock_.cycleAfter(delay))) {
    delay = clock_.delayTo(respondedAt_);
    return tlm::TLM_COMPLETED;
  }
  caller_ = Caller::returned;
  return tlm::TLM_ACCEPTED;
}

void TargetPort::b_transport(Payload& payload, sc_core::sc_time& delay) {
  if (!answersAtOnce(payload, clock_.cycleAfter(delay))) {
    caller_ = Caller::blocked;
    sc_core::wait(responded_);
  }
  delay = clock_.delayTo(respondedAt_);
}

bool TargetPort::get_direct_mem_ptr(Payload& payload, tlm::tlm_dmi& dmi) {
  return handlers_.direct && handlers_.direct(payload, dmi);
}

unsigned TargetPort::transport_dbg(Payload& payload) {
  return handlers_.debug ? handlers_.debug(payload) : 0;
}

void debugTransfer(tlm::tlm_fw_transport_if<>& target, tlm::tlm_command command,
                   std::uint64_t address, std::span<const std::byte> data) {
  constexpr std::size_t kPieceBytes = 1 << 24;
  Payload payload;
  for (std::size_t done = 0; done < data.size(); done += kPieceBytes) {
    // TLM has no constant data pointer, though a write leaves the data alone.
    const std::span piece(const_cast<std::byte*>(&data[done]),
                          std::min(kPieceBytes, data.size() - done));
    if (target.transport_dbg(preparePayload(payload, command, address + done, piece)) !=
        piece.size()) {
      SC_REPORT_ERROR("joinsim/bus", "a memory refused debug transport");
    }
  }
}

void reportFailure(const Payload& payload, const sc_core::sc_object& initiator) {
  const std::string message = std::string(initiator.name()) + " got " +
                              payload.get_response_string() + " at byte address " +
                              std::to_string(payload.get_address());
  SC_REPORT_ERROR("joinsim/bus", message.c_str());
}

}  // namespace joinsim
