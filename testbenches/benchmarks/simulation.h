#pragma once

#include <map>
#include <string>
#include <vector>

#include "platform/engines/experiment.h"
#include "platform/support/stopwatch.h"

namespace joinsim::benchmark {

/// A scenario, as KEY=VALUE assignments. The first may name a file under scenarios/ instead.
using Assignments = std::vector<std::string>;

Assignments operator+(Assignments first, const Assignments& second);

Experiment experimentOf(const Assignments& scenario);

/// What one measurement found.
struct Sample {
  double seconds = 0;  ///< of the host
  double cycles = 0;
  double results = 0;
  double simulatedSeconds = 0;
  double totalSeconds = 0;  ///< of the host, with loading
  double margin = 0;        ///< of sampled cycles, to each side
  double baselineSeconds = 0;
  std::map<std::string, double> timeShares = {};    ///< by cause
  std::map<std::string, double> energyShares = {};  ///< by part
  NamedCounts counters = {};

  double cyclesPerSecond() const { return cycles / seconds; }
  double secondsPerResult() const { return seconds / results; }
  double cyclesPerResult() const { return cycles / results; }
  /// The sum of the counters whose names end so, without the numbers of their blocks.
  double count(std::string_view suffix) const;
};

/// Runs `measure` in a forked process, because SystemC elaborates once a process.
Sample sampleInChild(const std::function<Sample()>& measure);

/// Simulates a scenario in a forked process. Throws unless its answer passes the check.
Sample simulate(const Assignments& scenario);
/// The same without the check, for an estimate or where the answer is known.
Sample simulateUnchecked(const Assignments& scenario, bool timesBaseline = false);

}  // namespace joinsim::benchmark
