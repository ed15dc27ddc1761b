#pragma once

#include <joinsim/socket_ends.h>

#include "tlm_sockets/sockets.h"

// A bridge connects one of the model's sockets to a user's socket of any bus width.
//
// Outgoing calls are passed on, and not bound hierarchically, because the multi sockets of
// tlm_utils insist that the port at the other end has their width.

namespace joinsim {

class TargetBridge : tlm::tlm_bw_transport_if<> {
 public:
  TargetBridge(const detail::TargetEnds& outer, TargetSocket& inner) : initiator_(outer.outgoing) {
    outer.incoming.bind(inner.get_base_export());
    inner.get_base_port().bind(*this);
  }

 private:
  tlm::tlm_sync_enum nb_transport_bw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override {
    return initiator_->nb_transport_bw(payload, phase, delay);
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) override {
    initiator_->invalidate_direct_mem_ptr(first, last);
  }

  sc_core::sc_port_b<tlm::tlm_bw_transport_if<>>& initiator_;
};

class InitiatorBridge : tlm::tlm_fw_transport_if<> {
 public:
  InitiatorBridge(const detail::InitiatorEnds& outer, InitiatorSocket& inner)
      : target_(outer.outgoing) {
    outer.incoming.bind(inner.get_base_export());
    inner.get_base_port().bind(*this);
  }

  const sc_core::sc_object& socket() const { return target_; }
  bool isBound() const { return target_.size() > 0; }

 private:
  void b_transport(Payload& payload, sc_core::sc_time& delay) override {
    if (!isBound()) return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    target_->b_transport(payload, delay);
  }
  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override {
    return target_->nb_transport_fw(payload, phase, delay);
  }
  bool get_direct_mem_ptr(Payload& payload, tlm::tlm_dmi& dmi) override {
    return target_->get_direct_mem_ptr(payload, dmi);
  }
  unsigned transport_dbg(Payload& payload) override { return target_->transport_dbg(payload); }

  sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& target_;
};

}  // namespace joinsim
