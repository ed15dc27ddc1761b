#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "modules/gpulog/device/gpu.h"
#include "platform/engines/common/totals.h"

namespace joinsim::gpulog {

/// Keeps the time and the counters of a run whose kernels are estimated from samples.
///
/// A sample runs the real kernel on a few waves of its input, where a wave fills the GPU once. The
/// rest of the input is charged at the rate that the sample reached with all slots busy. Later
/// launches from the same place in the program use that sample, until their size has moved too far
/// or they have taken too much time.
class KernelSampler {
 public:
  struct Config {
    std::uint64_t seed = 1;
    /// The error that is aimed at, as a share of the cycles.
    double margin = 0.04;
  };

  /// Identifies the launches that differ only in size, and so can share a sample.
  struct Site {
    std::string_view kernel;
    unsigned origin = 0;  ///< where the rows were made; 0 if the time does not depend on them
    unsigned variant = 0;

    friend auto operator<=>(const Site&, const Site&) = default;
  };

  /// The kernels of one call, on an input that has been put into device memory. Only the time of
  /// the last kernel grows with the work.
  struct Trial {
    double work = 0;
    std::function<void()> run;
    std::function<void()> prepare = [] {};  ///< before each run, and not timed
    /// The work before an item. If this is empty, each item counts as one.
    std::function<double(std::uint64_t)> workBefore = {};
  };
  using Measure = std::function<void(const Trial&)>;

  KernelSampler(Clock& clock, const Block& board, Gpu& gpu, const Config& config)
      : clock_(clock), board_(board), gpu_(gpu), config_(config) {}

  /// Charges a call that does `work`. If that needs a new sample, `stage` is called, and must set
  /// up and measure one Trial.
  void charge(const Site& site, double work, const std::function<void(const Measure&)>& stage);
  /// Simulates something without charging for it.
  void untimed(const std::function<void()>& work);
  /// For long work on the host: lets the run be interrupted.
  void yield();

  /// The items of a sample: two and a half waves.
  std::uint64_t limitFor(const Gpu::Tiling& tiling) const { return gpu_.waveOf(tiling) * 5 / 2; }
  std::uint64_t randomBelow(std::uint64_t bound);
  /// Records that a sample's results differ from the host's.
  void reportMismatch(std::string diagnosis) { mismatches_.push_back(std::move(diagnosis)); }

  Cycles now() const;
  /// Turns the figures of the simulation into those of the run, except for the breakdown.
  void extrapolate(Outcome& outcome) const;

 private:
  struct Sample {
    bool fillsGpu = false;  ///< whether its kernel had tasks for at least half of the slots
    double work = 0;        ///< the work that was simulated
    double callWork = 0;    ///< the work of the call for which it was taken
    Totals totals = {};
    Totals perWork = {};
    double extrapolated = 0;  ///< the cycles of its own call that were not simulated
    double charged = 0;       ///< the cycles that it charged for later calls

    bool isWhole() const { return work >= callWork; }
    double cyclesFor(double other) const {
      return totals.cycles() + (other - work) * perWork.cycles();
    }
  };

  Totals read() const { return {board_, clock_.now()}; }
  Sample* fitting(const Site& site, double work);
  Sample measure(const Trial& trial, double callWork);
  double marginCycles() const;
  double unsureCycles() const;

  Clock& clock_;
  const Block& board_;
  Gpu& gpu_;
  const Config config_;
  std::uint64_t draws_ = 0;
  std::map<Site, std::vector<Sample>> samples_;
  Totals correction_;  ///< from the simulation's totals to the run's
  std::optional<Cycles> untimedSince_;
  std::size_t calls_ = 0;
  std::size_t sampledCalls_ = 0;
  // The errors with which old samples predicted new ones, weighted by their cycles:
  double squaredErrors_ = 0;
  double errorWeights_ = 0;
  std::vector<std::string> mismatches_;
};

}  // namespace joinsim::gpulog
