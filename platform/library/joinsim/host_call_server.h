#pragma once

#include <joinsim/config.h>
#include <joinsim/image.h>
#include <joinsim/socket_ends.h>
#include <memory>

namespace joinsim {

/// The part of a HostCallServer that does not depend on its bus width.
class HostCallServerBase : public sc_core::sc_module {
 public:
  ~HostCallServerBase() override;

  /// From now on, answers the host calls of the program in `image`. The symbols and records that a
  /// run creates are added to `image`, so that it can decode them.
  void serve(const Image& image);

 protected:
  explicit HostCallServerBase(const sc_core::sc_module_name& name);

  void build(const AcceleratorConfig& config, const detail::TargetEnds& socket);

 private:
  struct Server;
  std::unique_ptr<Server> server_;
};

/// Models the host software that evaluates functions on symbols (strings) and records for an
/// Accelerator. Bind the Accelerator's `hostCalls` to `socket`, directly or through your
/// interconnect. Each call is delayed by hardware.host_calls.round_trip_ns and service_ns from
/// `config`.
template <unsigned BusBits = 32>
class HostCallServer : public HostCallServerBase {
 public:
  tlm::tlm_target_socket<BusBits> socket{"socket"};

  explicit HostCallServer(const sc_core::sc_module_name& name, const AcceleratorConfig& config = {})
      : HostCallServerBase(name) {
    build(config, detail::TargetEnds(socket));
  }
};

}  // namespace joinsim
