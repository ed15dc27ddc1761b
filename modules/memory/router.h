#pragma once

#include "modules/base/block.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::memory {

/// Maps two memories into one address space: `low()` below a boundary, and `high()` from the
/// boundary on, which is its address 0. An access that crosses the boundary is split. Routing takes
/// no time.
class Router : public Block, public AnnotatingTarget {
 public:
  SharedTargetSocket socket{"socket"};

  Router(const sc_core::sc_module_name& name, Clock& clock, std::uint64_t boundary);

  InitiatorSocket& low() { return low_.socket; }
  InitiatorSocket& high() { return high_.socket; }

  unsigned transport_dbg(Payload& payload) override;

 private:
  Cycles access(Payload& payload, Cycles at) override;
  template <class Visit>
  void forEachPart(const Payload& payload, Visit visit);

  const std::uint64_t boundary_;
  AnnotatedPort low_;
  AnnotatedPort high_;
  ReusedPayload part_;
};

}  // namespace joinsim::memory
