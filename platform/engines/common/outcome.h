#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "platform/engines/common/job_report.h"
#include "platform/engines/common/monitor.h"
#include "platform/engines/cost/assessment.h"

namespace joinsim {

/// How a run ended. Only a user's platform or testbench can cause an `error`, such as a bus error.
enum class Status : std::uint8_t { ok, mismatch, deadlock, limit, memoryFull, interrupted, error };
enum class Check : std::uint8_t { passed, failed, skipped };

/// How far a run had come by some cycle.
struct ActivitySample {
  Cycles at;
  std::uint64_t results = 0;
  std::vector<TimeSpent> breakdown;
};

/// A step of a testbench.
struct StepReport {
  std::string name;
  std::size_t line = 0;
  std::optional<Cycles> at;  ///< when it was carried out, or its expectation was met
};

/// Something that a block has sent to its testbench.
struct OutputReport {
  Cycles at;
  std::string name;
  std::string contents;
};

/// How a sampled run's figures were estimated.
struct Sampling {
  Cycles lowest;  ///< the 95% interval of its cycles
  Cycles highest;
  std::size_t windows = 0;
  std::size_t simulatedWindows = 0;
};

/// The times of the CPU baseline, which is the native join on this host. Loading is not timed.
struct Baseline {
  double oneCoreSeconds = 0;
  double allCoresSeconds = 0;
  unsigned cores = 1;
  double indexingSeconds = 0;  ///< to build the tries on one core; not part of the other times
};

/// What a run found. A run that was stopped holds the figures up to then.
struct Outcome {
  Status status = Status::ok;
  Check check = Check::skipped;
  bool isEstimate = false;
  std::optional<Sampling> sampling;  ///< set if the estimate comes from sampling
  std::optional<Baseline> baseline;
  std::vector<std::string> diagnosis;  ///< why the status is not ok, a line each
  std::vector<std::string> caveats;    ///< what the figures leave out, a sentence each
  std::vector<JobReport> jobs;         ///< of a testbench or a library run; the figures cover all
  std::vector<StepReport> steps;       ///< of a testbench
  std::vector<OutputReport> outputs;   ///< of a testbench of one block
  Cycles cycles;
  Cycles cyclesBetweenJobs;  ///< in a trace, but not in `cycles`
  Cycles deliveryCycles;     ///< from the end of `cycles` until the last result was delivered
  double simulatedSeconds = 0;
  std::uint64_t results = 0;
  NamedCounts relations;
  std::string printed;  ///< the relations with IO=stdout
  std::vector<IterationReport> iterations;
  std::vector<TimeSpent> breakdown;  ///< as shares of 1
  NamedCounts counters;
  Assessment assessment;
  std::vector<ActivitySample> activity;  ///< evenly spaced, with a last one at the end
  bool evaluatedReference = false;       ///< false if the check found the answer in its cache
  double simulationSeconds = 0;          ///< wall-clock time on this host

  /// Zero for a program without recursion.
  std::uint64_t fixpointIterations() const {
    return static_cast<std::uint64_t>(
        std::ranges::count(iterations, true, &IterationReport::isRecursive));
  }

  double deliveredSeconds() const {
    if (cycles == 0_cy) return simulatedSeconds;
    return simulatedSeconds * static_cast<double>((cycles + deliveryCycles).count()) /
           static_cast<double>(cycles.count());
  }

  std::optional<double> cyclesPerResult() const {
    if (results == 0) return std::nullopt;
    return static_cast<double>(cycles.count()) / static_cast<double>(results);
  }
};

}  // namespace joinsim
