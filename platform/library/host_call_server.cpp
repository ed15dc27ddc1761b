#include <joinsim/host_call_server.h>

#include "platform/engines/leapfrog/call_server.h"
#include "platform/library/image_contents.h"
#include "platform/library/socket_bridge.h"

namespace joinsim {

struct HostCallServerBase::Server {
  Server(const ResolvedConfig& config, const detail::TargetEnds& socket)
      : calls("calls", config.hardware.accelerator.hostCalls), bridge(socket, calls.socket) {}

  leapfrog::CallServer calls;
  TargetBridge bridge;
};

HostCallServerBase::HostCallServerBase(const sc_core::sc_module_name& name) : sc_module(name) {}

HostCallServerBase::~HostCallServerBase() = default;

void HostCallServerBase::build(const AcceleratorConfig& config, const detail::TargetEnds& socket) {
  reportingErrors(*this,
                  [&] { server_ = std::make_unique<Server>(ResolvedConfig(config), socket); });
}

void HostCallServerBase::serve(const Image& image) {
  server_->calls.serve(image.contents_->grown);
}

}  // namespace joinsim
