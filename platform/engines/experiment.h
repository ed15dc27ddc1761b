#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "platform/engines/common/engine.h"
#include "platform/engines/common/outcome.h"
#include "platform/engines/common/run_options.h"
#include "platform/engines/run_description.h"
#include "platform/scenario/scenario.h"

namespace joinsim {

namespace sampling {
class SampledRun;
}

/// A scenario that is ready to run: the engine is configured, and the workload is loaded, planned
/// and compiled.
class Experiment {
 public:
  /// Throws InputError. An error about a missing setting is reported at `origin`.
  Experiment(const Settings& settings, const Location& origin, const Notes& notes);

  /// Checks keys and values as the constructor does, but loads no workload.
  static void checkKeys(const Settings& settings, const Location& origin);

  /// Simulates, checks the answer and writes the output relations. SystemC elaborates once, so a
  /// process can call this only once.
  Outcome run(const RunOptions& options) const;

  const std::string& engineName() const { return engineName_; }
  const Engine& engine() const { return *engine_; }
  Timing timing() const { return scenario_.run.timing; }
  /// Whether the timing mode makes a difference to this run.
  bool usesTiming() const { return engine_->hasTimingModes() && !engine_->estimate(); }
  bool maySample() const { return usesTiming() && timing() == Timing::sampled; }
  const RunConfig& runConfig() const { return scenario_.run; }
  bool hasTestbench() const { return scenario_.hasTestbench(); }
  /// There is exactly one workload, unless the scenario has a testbench.
  const std::vector<PlannedWorkload>& workloads() const { return workloads_; }
  const WorkloadSpec& workloadSpec() const { return scenario_.workloads.front().second; }
  ResolvedScenario resolved() const;
  RunDescription description() const;

 private:
  Experiment(const Settings& settings, const Location& origin);
  Scenario configure(const Settings& settings, const Location& origin, const Notes& notes);
  void compile(const Settings& settings);
  Outcome estimated(const Estimate& estimate) const;
  void runWorkload(const RunOptions& options, Outcome& outcome) const;
  void runTestbench(const RunOptions& options, Outcome& outcome) const;
  bool runSampled(const RunOptions& options, Outcome& outcome) const;
  void simulate(Answer& answer, const RunOptions& options, Outcome& outcome,
                sampling::SampledRun* sampled = nullptr) const;

  std::string engineName_;
  std::string presetName_;
  std::unique_ptr<Engine> engine_;
  Scenario scenario_;
  std::vector<PlannedWorkload> workloads_;
};

}  // namespace joinsim
