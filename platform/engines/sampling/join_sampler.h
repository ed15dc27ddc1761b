#pragma once

#include <functional>

#include "platform/engines/common/engine.h"
#include "platform/engines/common/failure.h"
#include "platform/engines/common/supervisor.h"
#include "platform/engines/sampling/sample.h"
#include "platform/engines/common/totals.h"
#include "platform/engines/sampling/windows.h"
#include "platform/workload/native/native_join.h"

namespace joinsim::sampling {

/// The share of an estimate by which it may be off whatever windows are taken, because a window
/// does not find the hardware quite as the whole run would leave it.
inline constexpr double kAllowance = 0.03;

/// Estimates the join before which a simulation is paused.
///
/// Its first windows are simulated here, and warm the caches. Each window of the sample is then
/// simulated in two forks: its lead-in alone, and its lead-in with the window. The difference is
/// the window's cost, without the time to fill and to drain the hardware.
class JoinSampler {
 public:
  struct Context {
    const native::NativeJoin& native;
    Testbed& testbed;
    Supervisor& supervisor;
    unsigned lanes = 1;
    unsigned jobs = 1;
    unsigned seed = 1;
    double margin = 0;  ///< that is wanted, as a share of the cycles
    /// Is told how many windows are done, and how many are planned so far. It may throw a Failure.
    std::function<void(std::size_t done, std::size_t planned)> onProgress;
  };

  struct Estimate {
    Totals skipped;  ///< what the simulation lacks of a whole run
    std::uint64_t skippedResults = 0;
    double marginCycles = 0;  ///< without the allowance
    double stallCycles = 0;   ///< counted for preloaded lines, and wrong by at most as much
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
