#pragma once

#include <functional>
#include <string>
#include <vector>

#include "platform/scenario/settings.h"

namespace joinsim {

/// The contents of a sweep file: a base scenario, and the axes. An axis is a key with the values
/// that it takes in turn.
class SweepFile {
 public:
  struct Axis {
    std::string key;  ///< a scenario key, or "scenario" if each value holds any keys
    Location where;
    std::vector<std::string> labels;  ///< of each value: its `label`, or else its text
    std::vector<Settings> values;
  };

  /// One point of the sweep: the index of a value on each axis.
  using Places = std::vector<std::size_t>;

  static constexpr std::size_t kMostPoints = 100'000;

  /// `settings` were read from `file`. They may hold `otherKeys` as well as a sweep's keys. Throws
  /// InputError.
  SweepFile(const NamedFile& file, const Settings& settings,
            std::vector<std::string> otherKeys = {});

  const std::string& title() const { return title_; }
  const std::vector<Axis>& axes() const { return axes_; }
  /// How often each point is repeated, with other seeds.
  unsigned seeds() const { return seeds_; }

  /// Every combination of the values of the axes that `varies` chooses, with the last changing
  /// fastest. The others keep their first value. Throws InputError if there are too many.
  std::vector<Places> combinations(const std::function<bool(const Axis&)>& varies =
                                       [](const Axis&) { return true; }) const;

  std::vector<std::string> labelsOf(const Places& point) const;
  Settings settingsOf(const Places& point) const;

 private:
  std::string title_;
  Settings base_;
  std::vector<Axis> axes_;
  unsigned seeds_ = 1;
};

inline constexpr Range kSeedCounts{1, 1000};

}  // namespace joinsim
