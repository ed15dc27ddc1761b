#pragma once

#include <cstdint>
#include <vector>

#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/multi_passthrough_target_socket.h>

/// A loosely timed interconnect: any number of initiators, and a range of addresses for each
/// target.
class Router : public sc_core::sc_module {
 public:
  tlm_utils::multi_passthrough_target_socket<Router> in{"in"};

  SC_CTOR(Router) {
    in.register_b_transport(this, &Router::transport);
    in.register_transport_dbg(this, &Router::debug);
  }

  void map(std::uint64_t base, std::uint64_t bytes, tlm::tlm_target_socket<>& target) {
    ranges_.push_back({base, bytes});
    out_.bind(target);
  }

  unsigned debug(int /*initiator*/, tlm::tlm_generic_payload& payload) {
    const int target = decode(payload);
    return target < 0 ? 0 : out_[target]->transport_dbg(payload);
  }

 private:
  struct Range {
    std::uint64_t base;
    std::uint64_t bytes;
  };

  /// Returns the index of the addressed target, or -1 if there is none. Makes the payload's address
  /// relative to that target.
  int decode(tlm::tlm_generic_payload& payload) const {
    for (std::size_t target = 0; target < ranges_.size(); ++target) {
      const std::uint64_t offset = payload.get_address() - ranges_[target].base;
      if (offset >= ranges_[target].bytes) continue;
      payload.set_address(offset);
      return static_cast<int>(target);
    }
    return -1;
  }

  void transport(int /*initiator*/, tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    const int target = decode(payload);
    if (target < 0) return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    delay += sc_core::sc_time(5, sc_core::SC_NS);
    out_[target]->b_transport(payload, delay);
  }

  tlm_utils::multi_passthrough_initiator_socket<Router> out_{"out"};
  std::vector<Range> ranges_;
};
