#pragma once

#include <functional>
#include <string>
#include <vector>

#include "platform/scenario/settings.h"

namespace joinsim {

/// A base scenario, and the values that some of its keys take in turn.
class SweepFile {
 public:
  struct Axis {
    std::string key;  ///< of a scenario, or "scenario" for values that hold any of its keys
    Location where;
    std::vector<std::string> labels;  ///< of each value: its `label`, or else its text
    std::vector<Settings> values;
  };

  /// Which of its values each axis has at a point.
  using Places = std::vector<std::size_t>;

  static constexpr std::size_t kMostPoints = 100'000;

  /// `file` has given `settings`, which may hold `otherKeys` beside a sweep's. Throws InputError.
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
