#pragma once

#include <array>
#include <joinsim/registers.h>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include <tlm_utils/simple_target_socket.h>

#include "modules/leapfrog/interface/host_call_port.h"
#include "platform/workload/functors/host_functions.h"

namespace joinsim::leapfrog {

/// Serves the accelerator's host calls, such as functors on symbols, and models the link to the
/// host.
///
/// Timing: half the round trip for the write, and half for the read. Between them the host serves
/// one call at a time, however long its symbols are.
class CallServer : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<CallServer, kBusBits> socket{"socket"};

  CallServer(const sc_core::sc_module_name& name, const HostCallPort::Config& config);

  /// The calls from now on add to this dictionary.
  void serve(std::shared_ptr<Dictionary> dictionary);
  /// Why a call was refused since serve(). Empty if none was.
  const std::string& refusal() const { return refusal_; }

 private:
  using Words = std::array<Value, JOINSIM_CALL_SLOT_BYTES / sizeof(Value)>;

  void transport(Payload& payload, sc_core::sc_time& delay);
  bool answer(Words& words);

  const sc_core::sc_time oneWay_;
  const sc_core::sc_time service_;
  sc_core::sc_time freeAt_;
  std::map<std::uint64_t, Words> slots_;
  std::shared_ptr<Dictionary> dictionary_;
  std::optional<HostFunctions> functions_;
  std::vector<Value> results_;
  std::string refusal_;
};

}  // namespace joinsim::leapfrog
