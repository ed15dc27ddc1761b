#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>

#include <systemc>
#include <tlm>

#include "tlm_sockets/clock/clock.h"

namespace joinsim {

inline constexpr unsigned kBusBits = 512;

using Payload = tlm::tlm_generic_payload;
using InitiatorSocket = tlm::tlm_initiator_socket<kBusBits>;
using TargetSocket = tlm::tlm_target_socket<kBusBits>;

/// Sets all that a new transaction needs, so that nothing is left over from the payload's last use.
template <class T, std::size_t Extent>
Payload& preparePayload(Payload& payload, tlm::tlm_command command, std::uint64_t address,
                        std::span<T, Extent> data) {
  const auto bytes = static_cast<unsigned>(data.size_bytes());
  payload.set_command(command);
  payload.set_address(address);
  payload.set_data_ptr(reinterpret_cast<unsigned char*>(data.data()));
  payload.set_data_length(bytes);
  payload.set_streaming_width(bytes);
  payload.set_dmi_allowed(false);
  payload.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  return payload;
}

/// A payload that its initiator keeps and sends again and again.
class ReusedPayload : tlm::tlm_mm_interface, public Payload {
 public:
  ReusedPayload() : Payload(this) { acquire(); }

  template <class T, std::size_t Extent>
  Payload& prepare(tlm::tlm_command command, std::uint64_t address, std::span<T, Extent> data) {
    return preparePayload(*this, command, address, data);
  }

  /// Attaches an extension that lives as long as the payload.
  template <class Extension>
  Extension& attach() {
    auto* extension = new Extension();
    set_extension(extension);
    return *extension;
  }

 private:
  void free(Payload* /*payload*/) override {}
};

class TargetPort;

/// A base-protocol initiator socket that is timed in cycles, with one transaction in flight.
///
/// If it is bound to a TargetPort of its own clock, the two pass cycles to each other, which saves
/// turning them into an sc_time and back.
class InitiatorPort final : public tlm::tlm_bw_transport_if<> {
 public:
  struct Handlers {
    std::function<void(Cycles at)> response;
  };

  InitiatorSocket socket;

  InitiatorPort(const char* name, Clock& clock, Handlers handlers);

  /// Starts a transaction in cycle `at`. The response handler may run before this returns.
  void send(Payload& payload, Cycles at);

 private:
  friend TargetPort;

  void sendThroughSocket(Payload& payload, Cycles at);
  tlm::tlm_sync_enum nb_transport_bw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*first*/, sc_dt::uint64 /*last*/) override {}

  Clock& clock_;
  const Handlers handlers_;
  TargetPort* peer_ = nullptr;  ///< if it has this clock
  bool knowsPeer_ = false;
};

/// A base-protocol target socket that is timed in cycles, with one transaction in flight.
/// It takes both blocking and non-blocking calls.
class TargetPort final : public tlm::tlm_fw_transport_if<> {
 public:
  struct Handlers {
    /// Must lead to one call of respond(), at once or from a Process.
    std::function<void(Payload&, Cycles at)> request;
    std::function<bool(Payload&, tlm::tlm_dmi&)> direct = {};
    std::function<unsigned(Payload&)> debug = {};
  };

  TargetSocket socket;

  TargetPort(const char* name, Clock& clock, Handlers handlers);

  /// The transaction in flight.
  Payload& payload() const { return *payload_; }
  bool busy() const { return payload_ != nullptr; }

  void respond(Cycles at);

 private:
  friend InitiatorPort;
  enum class Caller : std::uint8_t { inCall, blocked, returned, peer };

  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  void b_transport(Payload& payload, sc_core::sc_time& delay) override;
  bool get_direct_mem_ptr(Payload& payload, tlm::tlm_dmi& dmi) override;
  unsigned transport_dbg(Payload& payload) override;
  bool answersAtOnce(Payload& payload, Cycles at);
  void respondThroughSocket(Payload& payload, Cycles at);
  void refuseSecondRequest() const;

  Clock& clock_;
  const Handlers handlers_;
  InitiatorPort* peer_ = nullptr;
  Payload* payload_ = nullptr;
  Caller caller_ = Caller::returned;
  Cycles respondedAt_;
  sc_core::sc_event responded_;
};

// These are always inlined, so that the simulating CPU predicts the call of a handler separately
// for each caller.
[[gnu::always_inline]] inline void InitiatorPort::send(Payload& payload, Cycles at) {
  if (peer_ == nullptr) [[unlikely]] {
    return sendThroughSocket(payload, at);
  }
  if (peer_->answersAtOnce(payload, at)) return handlers_.response(peer_->respondedAt_);
  peer_->caller_ = TargetPort::Caller::peer;
}

[[gnu::always_inline]] inline bool TargetPort::answersAtOnce(Payload& payload, Cycles at) {
  if (busy()) refuseSecondRequest();
  clock_.catchUp();
  payload_ = &payload;
  caller_ = Caller::inCall;
  handlers_.request(payload, std::max(at, clock_.now()));
  return !busy();
}

[[gnu::always_inline]] inline void TargetPort::respond(Cycles at) {
  Payload& payload = *std::exchange(payload_, nullptr);
  respondedAt_ = at;
  if (caller_ == Caller::peer) {
    clock_.catchUp();
    peer_->handlers_.response(std::max(at, clock_.now()));
  } else if (caller_ != Caller::inCall) {
    respondThroughSocket(payload, at);
  }
}

/// The backward path of a socket that is not used.
struct NoInitiator : tlm::tlm_bw_transport_if<> {
  tlm::tlm_sync_enum nb_transport_bw(Payload& /*payload*/, tlm::tlm_phase& /*phase*/,
                                     sc_core::sc_time& /*delay*/) override {
    return tlm::TLM_ACCEPTED;
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*first*/, sc_dt::uint64 /*last*/) override {}
};

enum class ByteEnables : std::uint8_t { refused, taken };

/// Sets the response status of an access to a plain memory of `bytes` bytes, and returns whether
/// it may go ahead.
inline bool admit(Payload& payload, std::uint64_t bytes,
                  ByteEnables enables = ByteEnables::refused) {
  tlm::tlm_response_status status = tlm::TLM_OK_RESPONSE;
  if (payload.get_address() > bytes || payload.get_data_length() > bytes - payload.get_address()) {
    status = tlm::TLM_ADDRESS_ERROR_RESPONSE;
  } else if (payload.get_byte_enable_ptr() != nullptr &&
             (enables == ByteEnables::refused || payload.get_byte_enable_length() == 0)) {
    status = tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  } else if (payload.get_streaming_width() < payload.get_data_length()) {
    status = tlm::TLM_BURST_ERROR_RESPONSE;
  }
  payload.set_response_status(status);
  return status == tlm::TLM_OK_RESPONSE;
}

inline bool isEnabled(const Payload& payload, std::size_t byte) {
  const unsigned char* enables = payload.get_byte_enable_ptr();
  return enables == nullptr || enables[byte % payload.get_byte_enable_length()] == TLM_BYTE_ENABLED;
}

/// Reads or writes by debug transport, in pieces, because a payload's length has 32 bits.
void debugTransfer(tlm::tlm_fw_transport_if<>& target, tlm::tlm_command command,
                   std::uint64_t address, std::span<const std::byte> data);

/// Raises a SystemC error for a failed transaction that `initiator` sent.
void reportFailure(const Payload& payload, const sc_core::sc_object& initiator);

inline void requireSuccess(const Payload& payload, const sc_core::sc_object& initiator) {
  if (!payload.is_response_ok()) reportFailure(payload, initiator);
}

}  // namespace joinsim
