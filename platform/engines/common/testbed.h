#pragma once

#include <optional>
#include <string>

#include "modules/base/memory_full.h"
#include "platform/engines/common/join_hold.h"
#include "platform/engines/common/monitor.h"
#include "platform/engines/common/outcome.h"
#include "tlm_sockets/clock/clock.h"

namespace joinsim {

/// An engine's elaborated hardware, together with a host thread that drives it from start to end.
///
/// By default, cycles count from the start of that thread until it returns.
class Testbed : public sc_core::sc_module, public Monitor {
 public:
  /// Notified when the first task starts.
  virtual const sc_core::sc_event& started() const { return started_; }
  std::optional<Cycles> startedAt() const override { return 0_cy; }
  /// The cycle in which the hardware fell idle with all its work done, once it has.
  virtual std::optional<Cycles> finishedAt() const { return finishedAt_; }
  Cycles deliveryTime() const override { return 0_cy; }
  /// If the hardware has halted because its memory is full, a message that says what it needs.
  virtual std::optional<std::string> memoryShortage() const { return shortage_; }

  /// A testbed that samples its own work adds the skipped work to the figures here, before they are
  /// assessed.
  virtual void extrapolate(Outcome& /*outcome*/) const {}
  /// Adds what only its host knows to the outcome of its run.
  virtual void complete(Outcome& /*outcome*/) const {}

  bool hasHostReturned() const { return finishedAt_ || shortage_; }

  /// Lets sampled timing pause before a join. Only an engine with timing modes uses it.
  JoinHold hold;

 protected:
  Testbed(const sc_core::sc_module_name& name, Clock& clock);

  /// What the host does. It may wait, and may throw MemoryFull.
  virtual void drive() = 0;

  Clock& clock_;

 private:
  SC_HAS_PROCESS(Testbed);
  void runHost();

  sc_core::sc_event started_;
  std::optional<Cycles> finishedAt_;
  std::optional<std::string> shortage_;
};

}  // namespace joinsim
