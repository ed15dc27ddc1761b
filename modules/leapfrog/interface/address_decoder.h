#pragma once

#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// Routes one client's accesses by address: to `low()` below a boundary, and to `high()` from the
/// boundary on, which is that memory's address 0. Unlike memory::Router, it lets a memory respond
/// after the call has returned.
///
/// Timing: none.
class AddressDecoder : public sc_core::sc_module {
 public:
  AddressDecoder(const sc_core::sc_module_name& name, Clock& clock, std::uint64_t boundary)
      : sc_module(name),
        boundary_(boundary),
        in_("in", clock,
            {.request = [this](Payload& payload, Cycles at) { decode(payload).send(payload, at); },
             .debug = [this](Payload& payload) { return debug(payload); }}),
        low_("low", clock, {[this](Cycles at) { respond(at); }}),
        high_("high", clock, {[this](Cycles at) { respond(at); }}) {}

  TargetSocket& in() { return in_.socket; }
  InitiatorSocket& low() { return low_.socket; }
  InitiatorSocket& high() { return high_.socket; }

 private:
  InitiatorPort& decode(Payload& payload) {
    address_ = payload.get_address();
    if (address_ < boundary_) return low_;
    payload.set_address(address_ - boundary_);
    return high_;
  }

  // An error names the address that the client gave.
  void respond(Cycles at) {
    in_.payload().set_address(address_);
    in_.respond(at);
  }

  unsigned debug(Payload& payload) {
    const bool isLow = payload.get_address() < boundary_;
    if (!isLow) payload.set_address(payload.get_address() - boundary_);
    return (isLow ? low_ : high_).socket->transport_dbg(payload);
  }

  const std::uint64_t boundary_;
  std::uint64_t address_ = 0;  ///< of the access in flight
  TargetPort in_;
  InitiatorPort low_;
  InitiatorPort high_;
};

}  // namespace joinsim::leapfrog
