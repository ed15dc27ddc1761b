#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "platform/engines/experiment.h"
#include "platform/results/statistics.h"

namespace joinsim {

/// One scenario that a sweep, a search or `advise` simulates.
struct Point {
  /// One simulation. Its name is a hash of everything that affects its result, so an unchanged run
  /// keeps its name, and its result is reused.
  struct Run {
    std::string name;
    std::string scenario;  ///< resolved, as YAML
  };

  std::vector<std::string> labels;
  std::vector<Run> runs = {};              ///< one for each seed, unless no seed matters
  std::optional<std::string> reason = {};  ///< set if the engine refuses the workload
  unsigned megahertz = 0;
  Json costBeforeRun = {};  ///< set with PointMaker::Options::prices
};

/// Throws InputError if a workload reads standard input, since each run must read its facts again.
void refuseStandardInput(const Settings& settings);

/// Checks scenarios, and makes points of them.
class PointMaker {
 public:
  struct Options {
    Location origin;  ///< where an error about a missing key points
    unsigned seeds = 1;
    bool check = true;
    bool prices = false;
  };

  /// Each distinct note goes to `notes` only once.
  PointMaker(Options options, Notes notes);

  /// Throws InputError for a bad scenario. If the engine only does not support the workload, sets
  /// Point::reason instead.
  Point make(const Settings& settings, std::vector<std::string> labels);

 private:
  Point::Run runOf(const Experiment& experiment) const;
  void noteOnce(const std::string& note);

  const Options options_;
  const Notes notes_;
  std::set<std::string> noted_;
};

}  // namespace joinsim
