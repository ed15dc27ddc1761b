#pragma once

#include <optional>

#include "platform/engines/common/run_options.h"
#include "platform/engines/sampling/join_sampler.h"
#include "platform/scenario/scenario.h"

namespace joinsim::sampling {

/// A run in sampled timing. The native join gives the answer. The simulation goes through the whole
/// program, but skips most of each large join, and an estimate of that is added to its figures.
class SampledRun {
 public:
  /// All arguments must outlive this object.
  SampledRun(const Engine& engine, const PlannedWorkload& workload,
             const RunConfig::Sampling& config, const RunOptions& options);

  /// Evaluates the program into `answer` with the native join. If no join can be sampled or is
  /// worth it, returns the reason, and the run must be simulated whole. If it is interrupted,
  /// `outcome` says so.
  std::optional<std::string> prepare(Answer& answer, Outcome& outcome);

  /// Runs the simulation to its end, and gives `outcome` what the Supervisor reports.
  void simulate(Testbed& testbed, Supervisor& supervisor, Outcome& outcome);
  /// Whether the simulation is within a join that is being sampled.
  bool isSampling() const { return sampler_.has_value(); }
  /// While isSampling(): reports the progress, and returns false if the run is interrupted.
  bool mayGoOn() const;

  /// Adds the estimates to the figures of the simulation, whose breakdown is not in shares yet.
  void extrapolate(Outcome& outcome) const;
  /// Compares the relations that the hardware has derived in full with the native join's answer.
  void check(const Answer& simulated, const Answer& native, Outcome& outcome) const;

 private:
  std::optional<std::string> obstacle() const;

  const Engine& engine_;
  const PlannedWorkload& workload_;
  const RunConfig::Sampling& config_;
  const RunOptions& options_;
  std::optional<native::NativeJoin> native_;
  std::vector<Windows::Sizes> sizes_;                                     ///< per plan
  std::vector<bool> isLarge_;                                             ///< per plan
  std::vector<std::pair<std::size_t, JoinSampler::Estimate>> estimates_;  ///< with their plans
  std::optional<JoinSampler> sampler_;
  Progress progress_{Progress::Stage::joiningNatively};
};

}  // namespace joinsim::sampling
