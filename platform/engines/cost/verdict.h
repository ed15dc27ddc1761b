#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "platform/engines/cost/time_model.h"

namespace joinsim {

/// Keys of a scenario, each with a new value.
struct Change {
  using Value = std::variant<std::uint64_t, std::string>;

  std::vector<std::pair<std::string, Value>> values;

  /// Each as KEY=VALUE.
  std::vector<std::string> assignments() const;
  /// "A=1 with B=2".
  std::string text() const;

  friend bool operator==(const Change&, const Change&) = default;
};

/// A change that may shorten a run. Its gains are estimates, as shares of the run's cycles.
struct Remedy {
  Change change;
  double likelyGain = 0;
  double largestGain = 0;

  /// The change with its gains.
  std::string text() const;
};

/// Where a run's time went, and what to do about it.
struct Verdict {
  TimeModel::Cause cause;
  std::vector<Remedy> remedies;  ///< by their likely gain, the best first
  /// For each resource, the keys under `hardware` that affect it, whether or not they would help.
  std::map<std::string, std::vector<std::string>> keys = {};
  std::string withoutRemedy = "no key is likely to help";  ///< what it says if it suggests nothing

  /// The first few remedies whose likely gain is worth a run.
  std::span<const Remedy> suggestions() const;
};

}  // namespace joinsim
