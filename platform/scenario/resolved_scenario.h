#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "modules/base/parameters.h"

namespace joinsim {

/// The value of one key. std::monostate stands for an empty map. Within a list, an item's key has
/// its index as a part, as in testbench.steps.0.at.
using ResolvedValue = std::variant<std::monostate, std::uint64_t, std::string,
                                   std::vector<std::uint64_t>, std::vector<std::string>>;
using ResolvedValues = std::vector<std::pair<std::string, ResolvedValue>>;

ResolvedValues valuesOf(const Parameters& parameters);

/// Every key of a scenario, with the value in effect. yaml() gives a scenario file that runs again.
struct ResolvedScenario {
  ResolvedValues values;

  void add(const ResolvedValues& more) { values.insert(values.end(), more.begin(), more.end()); }
  void addHardware(const std::string& preset, const Parameters& parameters);
  std::string yaml() const;
};

}  // namespace joinsim
