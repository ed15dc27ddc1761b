#pragma once

#include <functional>
#include <memory>

#include "modules/base/block.h"
#include "modules/leapfrog/core/pe_owner.h"
#include "modules/leapfrog/types/task.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// What the arbiter sees of a unit.
class UnitStatus : public IdleSignal {
 public:
  virtual unsigned busyPes() const = 0;
  /// Wakes `observer` at each change of busyPes().
  virtual void observeBusyPes(Process& observer) = 0;
};

/// The interface of a unit, as the accelerator sees it. Unit implements it, and so does the wrapper
/// of a user's unit.
///
/// Ports: those of the thesis's 5.1.2, under the same names. The unit itself is its idle signal,
/// which is high when no PE has a task and all its queues are empty.
class UnitBase : public Block, public UnitStatus, public PeOwner {
 public:
  sc_core::sc_fifo_in<Task> dispatch{"dispatch"};
  sc_core::sc_fifo_out<Task> spillUp{"spill_up"};
  sc_core::sc_fifo_out<PageTag> missReq{"miss_req"};
  TargetSocket missResp{"miss_resp"};
  sc_core::sc_fifo_out<PageTag> evictReq{"evict_req"};
  sc_core::sc_fifo_out<ResultBurst> lftjResult{"lftj_result"};

  unsigned busyPes() const override = 0;
  void observeBusyPes(Process& observer) override = 0;

 protected:
  using Block::Block;
};

using UnitFactory = std::function<std::unique_ptr<UnitBase>(const char* name, Clock&)>;

}  // namespace joinsim::leapfrog
