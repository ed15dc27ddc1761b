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

  /// Answers the calls of this image from now on. The image then knows the symbols and records that
  /// a run has made, and decodes them.
  void serve(const Image& image);

 protected:
  explicit HostCallServerBase(const sc_core::sc_module_name& name);

  void build(const AcceleratorConfig& config, const detail::TargetEnds& socket);

 private:
  struct Server;
  std::unique_ptr<Server> server_;
};

/// Stands for the software that evaluates functors on symbols and records. Bind an Accelerator's
/// `hostCalls` to it, directly or through your interconnect. It adds the times that
/// hardware.host_calls.round_trip_ns and service_ns have in `config`.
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
