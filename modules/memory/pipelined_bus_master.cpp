#include "modules/memory/pipelined_bus_master.h"

#include <algorithm>
#include <exception>
#include <string>

namespace joinsim::memory {
namespace {

/// While this object lives, a SystemC report of one severity is thrown, and neither printed nor
/// allowed to abort.
class ThrownReports {
 public:
  explicit ThrownReports(sc_core::sc_severity severity)
      : severity_(severity),
        actions_(sc_core::sc_report_handler::set_actions(severity, sc_core::SC_THROW)) {}
  ThrownReports(const ThrownReports&) = delete;
  ThrownReports& operator=(const ThrownReports&) = delete;
  ~ThrownReports() { sc_core::sc_report_handler::set_actions(severity_, actions_); }

 private:
  const sc_core::sc_severity severity_;
  const sc_core::sc_actions actions_;
};

}  // namespace

PipelinedBusMaster::PipelinedBusMaster(const sc_core::sc_module_name& name, Clock& clock,
                                       const Config& config, unsigned ports)
    : BusMaster(name, clock, config, ports),
      blockingCaller_(socket,
                      [this](Payload& payload, const sc_core::sc_time& delay) {
                        responses_.notify(payload, tlm::END_RESP, delay);
                      }),
      transport_(config.transport) {
  SC_METHOD(send);
  sensitive << maySend_;
  dont_initialize();
}

void PipelinedBusMaster::send() {
  if (requesting_ != nullptr || inFlight_ == config().outstanding) return;
  Access* access = nextInTurn();
  if (access == nullptr) return;
  Transfer& transfer = nextTransfer(*access);
  access->lastBeatEnd = busFreeAt_ = sc_core::sc_time_stamp() + beatsOf(transfer);
  ++inFlight_;
  if (access->unsentBytes == 0) ++turn_;
  if (transport_ == Transport::nonBlocking) return request(transfer);
  if (transport_ == Transport::automatic) {
    transport_ = triesRequest(transfer) ? Transport::nonBlocking : Transport::blocking;
  }
  if (transport_ == Transport::blocking) {
    blockingCaller_.call(transfer);
    maySend_.notify(beatsOf(transfer));
  }
}

// TLM has no way to ask whether a target takes nb_transport, so the first transfer tries it.
bool PipelinedBusMaster::triesRequest(Transfer& transfer) {
  const tlm::tlm_command command = transfer.get_command();
  const std::span data(transfer.get_data_ptr(), transfer.get_data_length());
  try {
    const ThrownReports errors(sc_core::SC_ERROR);
    const ThrownReports fatalErrors(sc_core::SC_FATAL);
    request(transfer);
    return true;
  } catch (const std::exception&) {
    requesting_ = nullptr;
  }
  preparePayload(transfer, command, transfer.address, data);
  SC_REPORT_INFO("joinsim/bus", (std::string(name()) +
                                 ": the bus refused nb_transport, so b_transport is used; set "
                                 "hardware.memory.bus.transport to blocking to skip this trial")
                                    .c_str());
  return false;
}

void PipelinedBusMaster::request(Transfer& transfer) {
  requesting_ = &transfer;
  tlm::tlm_phase phase = tlm::BEGIN_REQ;
  sc_core::sc_time delay;
  const tlm::tlm_sync_enum status = socket->nb_transport_fw(transfer, phase, delay);
  if (transport_ == Transport::automatic && status == tlm::TLM_COMPLETED &&
      transfer.get_response_status() == tlm::TLM_INCOMPLETE_RESPONSE) {
    SC_REPORT_ERROR("joinsim/bus", "nb_transport completed a transaction without carrying it out");
  }
  if (status != tlm::TLM_ACCEPTED) {
    onPhase(transfer, status == tlm::TLM_COMPLETED ? tlm::tlm_phase(tlm::END_RESP) : phase, delay);
  }
}

// If no access can send yet, send() runs again when one can.
BusMaster::Access* PipelinedBusMaster::nextInTurn() {
  const sc_core::sc_time& now = sc_core::sc_time_stamp();
  for (unsigned step = 0; step < ports(); ++step) {
    const unsigned port = (turn_ + step) % ports();
    Access& access = accessOf(port);
    if (access.unsentBytes == 0) continue;
    const sc_core::sc_time from = std::max({access.startsAt, busFreeAt_, requestEndsAt_});
    if (from <= now) {
      turn_ = port;
      return &access;
    }
    maySend_.notify(from - now);
  }
  return nullptr;
}

tlm::tlm_sync_enum PipelinedBusMaster::nb_transport_bw(Payload& payload, tlm::tlm_phase& phase,
                                                       sc_core::sc_time& delay) {
  if (phase == tlm::END_REQ || phase == tlm::BEGIN_RESP) onPhase(payload, phase, delay);
  return tlm::TLM_ACCEPTED;
}

// END_RESP here stands for a transaction that the target has completed. Any phase ends the request.
void PipelinedBusMaster::onPhase(Payload& payload, const tlm::tlm_phase& phase,
                                 const sc_core::sc_time& delay) {
  if (&payload == requesting_) {
    requesting_ = nullptr;
    requestEndsAt_ = sc_core::sc_time_stamp() + delay;
    maySend_.notify(delay);
  }
  if (phase != tlm::END_REQ) responses_.notify(payload, phase, delay);
}

void PipelinedBusMaster::onResponse(Payload& payload, const tlm::tlm_phase& phase) {
  if (phase == tlm::BEGIN_RESP) {
    tlm::tlm_phase end = tlm::END_RESP;
    sc_core::sc_time delay;
    socket->nb_transport_fw(payload, end, delay);
  }
  --inFlight_;
  maySend_.notify(sc_core::SC_ZERO_TIME);
  complete(static_cast<Transfer&>(payload), sc_core::sc_time_stamp());
}

}  // namespace joinsim::memory
