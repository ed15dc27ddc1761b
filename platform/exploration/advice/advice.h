#pragma once

#include <string>

#include "platform/exploration/runners.h"

namespace joinsim {

/// A successful run, and the options for simulating changes to it.
struct AdviceRequest {
  const Settings& settings;
  const Experiment& experiment;
  const Outcome& outcome;
  Json statistics;
  std::string title;
  PointMaker::Options points;
};

/// Simulates the candidate changes in `folder`. Returns the run's statistics with two more keys:
/// `advice` lists the changes whose runs succeeded, the best first, and `advice_stopped` the
/// others.
Json advise(const AdviceRequest& request, const SweepFolder& folder, const Runner& runner);

/// Formats the result of advise() as a table for the terminal.
std::string adviceText(const Json& statistics);

}  // namespace joinsim
