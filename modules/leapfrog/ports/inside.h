#pragma once

#include <joinsim/blocks.h>
#include <memory>

#include "modules/leapfrog/accelerator.h"

namespace joinsim::blocks::detail {

/// The part of a block's Setup that users do not see: the full configuration and the clock.
struct Context {
  std::shared_ptr<const leapfrog::Accelerator::Config> config =
      std::make_shared<leapfrog::Accelerator::Config>();
  Timing timing = Timing::accurate;
  Cycles quantum = {};
  Clock* clock = nullptr;  ///< without one, each block makes its own
  bool isHosted = false;   ///< in an accelerator, whose queues are bound to the block's ports
};

/// The implementation of an installed block: a block of the model, and the adapters that connect it
/// to the public ports. The members become children of the Model that is being constructed.
class Inside {
 public:
  virtual ~Inside() = default;

  virtual void restart() {}
  virtual void invalidate(leapfrog::PageRange /*pages*/) {}
  virtual void setAborting(bool /*aborting*/) {}
  /// Ties off the ports that may be left unbound.
  virtual void completeBinding() {}

 protected:
  explicit Inside(const Setup& setup);

  /// The configuration of an output that feeds `queue` in the accelerator. The output takes the
  /// queue's latency, unless the block is hosted and the real queue adds it.
  FifoConfig outputLike(const FifoConfig& queue) const {
    return {queue.depth, context_.isHosted ? 0_cy : queue.latency};
  }

  static void lead(joinsim::InitiatorSocket& inner, InitiatorSocket& port) {
    inner.get_base_port().bind(port.get_base_port());
    port.setBackwardPath(inner.get_base_interface());
  }

  const Context context_;
  const leapfrog::Accelerator::Config config_;  ///< with the sizes of the Setup
  const std::unique_ptr<Clock> ownClock_;
  Clock& clock_;
};

std::unique_ptr<Inside> makeInside(TrieReprPorts& ports, const Setup& setup);
std::unique_ptr<Inside> makeInside(LeapfrogJoinPorts& ports, const Setup& setup);
std::unique_ptr<Inside> makeInside(CorePorts& ports, const Setup& setup);
std::unique_ptr<Inside> makeInside(UnitPorts& ports, const Setup& setup);
std::unique_ptr<Inside> makeInside(ArbiterPorts& ports, const Setup& setup);
std::unique_ptr<Inside> makeInside(PageMemPorts& ports, const Setup& setup);

/// A Setup with the sizes of the context's configuration.
Setup setupOf(Context context, const sc_core::sc_time& period);

}  // namespace joinsim::blocks::detail
