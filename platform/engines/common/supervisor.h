#pragma once

#include <functional>

#include "platform/engines/common/activity_samples.h"
#include "platform/engines/common/engine.h"
#include "platform/engines/common/outcome.h"

namespace joinsim {

/// Runs the simulation until the testbed finishes, deadlocks or reaches the cycle limit, or until
/// the run is interrupted.
class Supervisor : public sc_core::sc_module {
 public:
  /// The most cycles between two calls of `mayGoOn`.
  static constexpr Cycles kLongestInterval{1 << 16};

  /// `mayGoOn` is called at intervals with the elapsed cycles. Returning false interrupts the run.
  Supervisor(const sc_core::sc_module_name& name, const Clock& clock, const Testbed& testbed,
             Cycles maxCycles, std::function<bool(Cycles)> mayGoOn);

  /// Runs the simulation. It also returns when the testbed holds a join, and can then be called
  /// again.
  void simulate();
  Cycles elapsed() const { return sinceStart(clock_.now()); }
  /// At the end, fills in the status, the diagnosis, the cycles, the activity and the host's time.
  void report(Outcome& outcome);

 private:
  SC_HAS_PROCESS(Supervisor);
  void look();
  Cycles sinceStart(Cycles cycle) const { return cycle - testbed_.startedAt().value_or(cycle); }
  std::vector<std::string> describeDeadlock() const;

  const Clock& clock_;
  const Testbed& testbed_;
  const Cycles maxCycles_;
  const std::function<bool(Cycles)> mayGoOn_;
  double hostSeconds_ = 0;
  Cycles lookedAt_;
  ActivitySamples samples_;
  Status stoppedBy_ = Status::deadlock;
};

}  // namespace joinsim
