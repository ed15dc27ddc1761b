#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "platform/engines/experiment.h"
#include "platform/results/statistics.h"

namespace joinsim {

/// A scenario that a sweep, a search or advice wants the figures of.
struct Point {
  /// One simulation. It is named after all that its result depends on, so one that has not changed
  /// keeps its name and its result.
  struct Run {
    std::string name;
    std::string scenario;  ///< resolved, as YAML
  };

  std::vector<std::string> labels;
  std::vector<Run> runs = {};              ///< one for each seed, unless no seed matters
  std::optional<std::string> reason = {};  ///< why its engine refuses it
  unsigned megahertz = 0;
  Json costBeforeRun = {};  ///< if it was asked for
};

/// Each run reads its facts anew.
void refuseStandardInput(const Settings& settings);

/// Checks scenarios, and makes points of them.
class PointMaker {
 public:
  struct Options {
    Location origin;  ///< is blamed for what a scenario lacks
    unsigned seeds = 1;
    bool check = true;
    bool prices = false;
  };

  /// `notes` is told each note once.
  PointMaker(Options options, Notes notes);

  /// Throws InputError, but not for what an engine does not support.
  Point make(const Settings& settings, std::vector<std::string> labels);

 private:
  Point::Run runOf(const Experiment& experiment) const;
  void noteOnce(const std::string& note);

  const Options options_;
  const Notes notes_;
  std::set<std::string> noted_;
};

}  // namespace joinsim
