#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tlm_sockets/clock/cycles.h"

namespace joinsim {

/// The values that a numeric parameter may take.
struct Range {
  std::uint64_t min = 0;
  std::uint64_t max = 0;
  bool powerOfTwo = false;

  bool contains(std::uint64_t value) const;
  std::string describe() const;
};

inline constexpr Range kAnyLatency{0, 1'000'000};
inline constexpr Range kAtLeastOneCycle{1, kAnyLatency.max};

/// One field of a configuration struct, with all that a user is told about it.
struct Parameter {
  std::string key;
  std::string unit;
  std::string meaning;
  Range range;
  std::vector<std::string> choices;  ///< if any, the value is an index into them
  bool sizedToWorkload = false;      ///< if unset, it is derived from the workload
  std::function<std::uint64_t()> get;
  std::function<void(std::uint64_t)> set;
  /// If it has one, says why a changed value has no effect, or returns an empty string.
  std::function<std::string()> whyUnused;

  std::string value() const;
  std::string allowedValues() const;
};

/// A condition on several parameters together.
struct ParameterRule {
  std::vector<std::string> keys;
  /// Says why the current values break the rule, and how to fix that. Empty if they keep it.
  std::function<std::string()> violation;
};

/// The parameters of a configuration struct, which must outlive the list. A block's Config holds
/// the defaults, and its declare() adds each field here. Scenario checking, --set, `joinsim params`
/// and the reference page all derive from this list.
class Parameters {
 public:
  template <class Config>
  static Parameters of(Config& config) {
    Parameters parameters;
    config.declare(parameters);
    return parameters;
  }

  template <std::unsigned_integral Number>
  Parameter& add(std::string_view key, Number& field, std::string_view unit, Range range,
                 std::string_view meaning) {
    Parameter& parameter = append(key, unit, range, meaning);
    parameter.get = [&field] { return std::uint64_t{field}; };
    parameter.set = [&field](std::uint64_t value) { field = static_cast<Number>(value); };
    return parameter;
  }

  Parameter& add(std::string_view key, Cycles& field, Range range, std::string_view meaning);

  /// `choices` names the values of the enumeration, in order.
  template <class Enum>
  Parameter& addChoice(std::string_view key, Enum& field, const std::vector<std::string>& choices,
                       std::string_view meaning) {
    Parameter& parameter = append(key, "", {0, choices.size() - 1}, meaning);
    parameter.choices = choices;
    parameter.get = [&field] { return static_cast<std::uint64_t>(field); };
    parameter.set = [&field](std::uint64_t value) { field = static_cast<Enum>(value); };
    return parameter;
  }

  Parameter& addSwitch(std::string_view key, bool& field, std::string_view meaning) {
    return addChoice(key, field, {"off", "on"}, meaning);
  }

  /// A violation is blamed on the first of `keys` that the user has set.
  void addRule(std::vector<std::string> keys, std::function<std::string()> violation) {
    rules_.push_back({std::move(keys), std::move(violation)});
  }

  /// Adds the parameters of a nested struct under `key`.
  template <class Config>
  void addGroup(std::string_view key, Config& config) {
    addGroup(key, of(config));
  }
  void addGroup(std::string_view key, Parameters&& group);

  /// Removes a parameter that has no effect where its struct is used.
  void erase(std::string_view key);

  const Parameter* find(std::string_view key) const;
  const std::vector<ParameterRule>& rules() const { return rules_; }
  auto begin() const { return list_.begin(); }
  auto end() const { return list_.end(); }

 private:
  Parameter& append(std::string_view key, std::string_view unit, Range range,
                    std::string_view meaning);

  std::vector<Parameter> list_;
  std::vector<ParameterRule> rules_;
};

}  // namespace joinsim
