#pragma once

#include <string>

#include "platform/exploration/runners.h"

namespace joinsim {

/// A run that has ended well, and how to try changes to it.
struct AdviceRequest {
  const Settings& settings;
  const Experiment& experiment;
  const Outcome& outcome;
  Json statistics;
  std::string title;
  PointMaker::Options points;
};

/// Simulates the candidate changes in `folder`. Returns the run's statistics with `advice`, which
/// has the changes that ended well, the best first, and `advice_stopped` with the others.
Json advise(const AdviceRequest& request, const SweepFolder& folder, const Runner& runner);

/// The table for the terminal, from such statistics.
std::string adviceText(const Json& statistics);

}  // namespace joinsim
