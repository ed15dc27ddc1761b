#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "modules/leapfrog/join_accelerator.h"

namespace joinsim::leapfrog {

/// The constants of the RTL's config_pkg, by their names there.
class RtlParameters {
 public:
  explicit RtlParameters(const JoinAccelerator::Config& config);
  /// From the text of a package.
  explicit RtlParameters(std::string_view package);

  std::uint64_t operator[](std::string_view name) const;
  void set(std::string_view name, std::uint64_t value) { values_[std::string(name)] = value; }

  std::uint64_t sumOfLatencies() const;
  /// The names of the constants that are not latencies.
  static std::vector<std::string_view> sizeNames();
  /// The text of config_pkg.
  std::string package() const;
  /// Whether RTL with these constants takes the same cycles as RTL with `wanted`. It may differ
  /// only by allowing more clauses, variables or iterators.
  bool canStandFor(const RtlParameters& wanted) const;

 private:
  std::map<std::string, std::uint64_t, std::less<>> values_;
};

/// A latency that is shorter than any that the RTL can have.
struct ShortLatency {
  std::string key;  ///< below `hardware`
  std::uint64_t cycles = 0;
  std::uint64_t least = 0;
};

/// Raises each such latency in `config` to the RTL's minimum, and returns those that it raised.
std::vector<ShortLatency> raiseToRtlLatencies(JoinAccelerator::Config& config);

/// A setting for which there is no RTL.
struct RtlObstacle {
  std::string key;  ///< below `hardware`
  std::string remedy;
};

std::vector<RtlObstacle> rtlObstaclesIn(const JoinAccelerator::Config& config);

}  // namespace joinsim::leapfrog
