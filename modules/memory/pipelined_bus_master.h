#pragma once

#include <tlm_utils/peq_with_cb_and_phase.h>

#include "modules/memory/blocking_caller.h"
#include "modules/memory/bus_master.h"

namespace joinsim::memory {

/// The BusMaster for accurate timing. It uses four-phase nb_transport, and serves its ports round
/// robin, a whole access at a time.
///
/// The target may skip phases, but the master never does. Every BEGIN_RESP gets an END_RESP on the
/// forward path, which some targets need. On a bus that has only b_transport, each transfer is one
/// call at its own time.
class PipelinedBusMaster final : public BusMaster {
 public:
  PipelinedBusMaster(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                     unsigned ports);

  void restart() override { turn_ = 0; }

 private:
  SC_HAS_PROCESS(PipelinedBusMaster);
  void begin(unsigned /*port*/, const sc_core::sc_time& delay) override { maySend_.notify(delay); }
  void send();
  Access* nextInTurn();
  void request(Transfer& transfer);
  bool triesRequest(Transfer& transfer);
  void onPhase(Payload& payload, const tlm::tlm_phase& phase, const sc_core::sc_time& delay);
  void onResponse(Payload& payload, const tlm::tlm_phase& phase);

  tlm::tlm_sync_enum nb_transport_bw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*first*/, sc_dt::uint64 /*last*/) override {}

  sc_core::sc_event maySend_;
  tlm_utils::peq_with_cb_and_phase<PipelinedBusMaster> responses_{this,
                                                                  &PipelinedBusMaster::onResponse};
  BlockingCaller blockingCaller_;
  Transport transport_;  ///< automatic until the first transfer
  sc_core::sc_time busFreeAt_;
  const Payload* requesting_ = nullptr;  ///< until its END_REQ
  sc_core::sc_time requestEndsAt_;
  unsigned inFlight_ = 0;
  unsigned turn_ = 0;
};

}  // namespace joinsim::memory
