#pragma once

#include <functional>

#include "platform/engines/common/engine.h"
#include "platform/engines/common/failure.h"
#include "platform/engines/common/supervisor.h"
#include "platform/engines/common/totals.h"
#include "platform/engines/sampling/sample.h"
#include "platform/engines/sampling/windows.h"
#include "platform/workload/native/native_join.h"

namespace joinsim::sampling {

/// The relative error that an estimate may have however many windows are taken, because a window
/// does not find the hardware quite as the whole run would leave it.
inline constexpr double kAllowance = 0.03;

/// Estimates the cost of the join before which the simulation is paused, from a sample of its
/// windows.
///
/// The join's first windows are simulated in this process, to warm the caches. Each window of the
/// sample is then simulated in two forks: its lead-in alone, and its lead-in with the window. The
/// difference is the window's cost, without the time to fill and to drain the hardware.
class JoinSampler {
 public:
  struct Context {
    const native::NativeJoin& native;
    Testbed& testbed;
    Supervisor& supervisor;
    unsigned lanes = 1;
    unsigned jobs = 1;
    unsigned seed = 1;
    double margin = 0;  ///< the wanted margin, as a share of the cycles
    /// Called with the windows that are done, and those planned so far. It may throw a Failure.
    std::function<void(std::size_t done, std::size_t planned)> onProgress;
  };

  struct Estimate {
    Totals skipped;  ///< what the simulation lacks of a whole run
    std::uint64_t skippedResults = 0;
    double marginCycles = 0;  ///< without the allowance
    double stallCycles = 0;   ///< charged for preloaded lines; may be off by as much
    std::size_t windows = 0;
    std::size_t simulatedWindows = 0;
    bool isCold = false;         ///< its caches were still filling when the warm-up had to end
    bool isOverfetched = false;  ///< more lines were preloaded than the join is likely to read
  };

  JoinSampler(const Context& context, const Windows::Sizes& sizes);

  /// Throws a Failure.
  Estimate run();
  /// Whether this process is one of the forks that simulate a window.
  bool isInFork() const { return isInFork_; }

 private:
  void warmUp();
  void simulateNewWindows(const Sample& sample);
  std::string simulateInFork(Windows::Stretch stretch);
  std::vector<double> valuesOf(std::size_t quantity) const;
  void preload();
  void storeSkipped();
  void simulate(Windows::Stretch stretch);
  void perform(std::function<void()> work);
  Totals totalsNow() const;

  const Context& context_;
  const HeldJoin& join_;
  const Windows windows_;
  std::size_t warmUp_ = 0;     ///< windows
  std::vector<Totals> costs_;  ///< of the sample's windows
  Estimate estimate_;
  bool isInFork_ = false;
};

}  // namespace joinsim::sampling
