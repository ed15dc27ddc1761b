#pragma once

#include <string>
#include <vector>

#include "platform/exploration/sweep_file.h"

namespace joinsim {

/// The contents of a search file: a sweep's axes, plus objectives, bounds and a budget.
struct SearchFile {
  /// A limit on one column of results.csv.
  struct Bound {
    std::string column;
    double limit = 0;

    /// Whether this is a lower bound. max_clock_mhz is the only figure for which more is better.
    bool isLower() const { return column == "max_clock_mhz"; }
    bool admits(double value) const { return isLower() ? value >= limit : value <= limit; }
  };

  /// The search file's numeric keys.
  struct Budget {
    unsigned points = 50;
    unsigned batch = 4;
    unsigned seed = 1;

    void declare(Parameters& parameters);
  };

  /// Throws InputError.
  explicit SearchFile(const NamedFile& file);

  /// Whether an axis lists workloads, on all of which each design is run.
  static bool isOfWorkloads(const SweepFile::Axis& axis);

  Settings settings;
  SweepFile sweep;
  std::vector<std::string> objectives;
  std::vector<Bound> bounds;
  Budget budget;
};

}  // namespace joinsim
