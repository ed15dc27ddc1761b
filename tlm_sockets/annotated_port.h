#pragma once

#include <cstdint>
#include <span>

#include "tlm_sockets/sockets.h"

namespace joinsim {

/// An initiator socket for a target that completes each transaction in the call, and annotates when
/// it ends. Any number of accesses can then be under way, with no event for any of them.
class AnnotatedPort final : public tlm::tlm_bw_transport_if<> {
 public:
  InitiatorSocket socket;

  AnnotatedPort(const char* name, Clock& clock) : socket(name), clock_(clock) {
    socket.bind(*this);
  }

  // Each access starts in cycle `at`. The result is the cycle in which it ends.
  template <class T, std::size_t Extent>
  Cycles read(std::uint64_t address, std::span<T, Extent> into, Cycles at) {
    return send(payload_.prepare(tlm::TLM_READ_COMMAND, address, into), at);
  }
  template <class T, std::size_t Extent>
  Cycles write(std::uint64_t address, std::span<T, Extent> data, Cycles at) {
    return send(payload_.prepare(tlm::TLM_WRITE_COMMAND, address, data), at);
  }

  /// Sends the caller's own payload. The caller must check its response status.
  Cycles forward(Payload& payload, Cycles at) {
    tlm::tlm_phase phase = tlm::BEGIN_REQ;
    sc_core::sc_time delay = clock_.delayTo(at);
    if (socket->nb_transport_fw(payload, phase, delay) != tlm::TLM_COMPLETED) {
      SC_REPORT_ERROR(socket.name(),
                      "this socket's target must return TLM_COMPLETED from nb_transport_fw");
    }
    return clock_.cycleAfter(delay);
  }

 private:
  Cycles send(Payload& payload, Cycles at) {
    const Cycles end = forward(payload, at);
    requireSuccess(payload, socket);
    return end;
  }

  tlm::tlm_sync_enum nb_transport_bw(Payload& /*payload*/, tlm::tlm_phase& /*phase*/,
                                     sc_core::sc_time& /*delay*/) override {
    return tlm::TLM_COMPLETED;
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*first*/, sc_dt::uint64 /*last*/) override {}

  Clock& clock_;
  ReusedPayload payload_;
};

/// The base class of an AnnotatedPort's target: it completes each transaction in the call and
/// annotates the delay. It may serve several sockets.
class AnnotatingTarget : public tlm::tlm_fw_transport_if<> {
 protected:
  explicit AnnotatingTarget(Clock& clock) : clock_(clock) {}

  /// Carries out an access that arrives in cycle `at`, and returns the cycle in which it has ended.
  virtual Cycles access(Payload& payload, Cycles at) = 0;

  Clock& clock_;

 private:
  void b_transport(Payload& payload, sc_core::sc_time& delay) final {
    delay = clock_.delayTo(access(payload, clock_.cycleAfter(delay)));
  }
  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& /*phase*/,
                                     sc_core::sc_time& delay) final {
    b_transport(payload, delay);
    return tlm::TLM_COMPLETED;
  }
  bool get_direct_mem_ptr(Payload& /*payload*/, tlm::tlm_dmi& /*dmi*/) final { return false; }
};

/// The socket of an AnnotatingTarget. The target never calls back, so any number of initiators can
/// share the socket.
using SharedTargetSocket = tlm::tlm_target_socket<kBusBits, tlm::tlm_base_protocol_types, 0,
                                                  sc_core::SC_ZERO_OR_MORE_BOUND>;

}  // namespace joinsim
