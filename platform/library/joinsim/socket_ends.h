#pragma once

#include <systemc>
#include <tlm>

/// Internal to joinsim: helpers for the templates in the other headers.
namespace joinsim::detail {

/// The port and the export of a TLM socket. Neither depends on the bus width, so the compiled
/// library can bind to a socket of any width.
template <class Outgoing, class Incoming>
struct SocketEnds {
  template <class Socket>
  explicit SocketEnds(Socket& socket)
      : outgoing(socket.get_base_port()), incoming(socket.get_base_export()) {}

  sc_core::sc_port_b<Outgoing>& outgoing;
  sc_core::sc_export<Incoming>& incoming;
};

using TargetEnds = SocketEnds<tlm::tlm_bw_transport_if<>, tlm::tlm_fw_transport_if<>>;
using InitiatorEnds = SocketEnds<tlm::tlm_fw_transport_if<>, tlm::tlm_bw_transport_if<>>;

}  // namespace joinsim::detail
