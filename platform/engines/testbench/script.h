#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "platform/scenario/section.h"
#include "tlm_sockets/clock/cycles.h"

namespace joinsim::testbench {

class Bench;
struct Step;

/// The same range as limits.max_cycles.
inline constexpr Range kAnyCycle{0, 10'000'000'000'000};
inline constexpr Range kAnyAmount{0, (std::uint64_t{1} << 63) - 2};

/// How what was found differs from what was expected.
struct Discrepancy {
  enum class Outlook : std::uint8_t {
    settled,     ///< it will not change
    announced,   ///< the Bench is told when it may have changed
    unannounced  ///< it may change in any cycle in which the hardware does something
  };

  std::string subject;
  std::string found;
  std::string expected;
  Outlook outlook = Outlook::unannounced;
};

/// What a step does to the hardware. It takes no simulated time.
using Action = std::function<void(Bench&)>;

/// One key of an `expect`.
struct Condition {
  Location where;
  std::function<std::optional<Discrepancy>(Bench&, const Step&)> test;
  Action whenMet = {};  ///< called once all conditions of its step hold
};

struct Step {
  std::string name;
  Location where;
  std::optional<Cycles> at = {};  ///< without it, the step follows the one before
  std::optional<Cycles> by = {};
  Action act = {};  ///< empty for an `expect`
  std::vector<Condition> conditions = {};
};

struct Script {
  std::vector<Step> steps;
  /// The counters that it names, which only the elaborated hardware can confirm.
  std::vector<std::pair<std::string, Location>> counters;
};

/// What the steps on one kind of hardware may do and expect. The readers are called in the order
/// of the steps.
struct Vocabulary {
  using ActionReader = std::function<Action(const Section&)>;
  using ConditionReader = std::function<std::vector<Condition>(const Section&)>;

  std::vector<std::pair<std::string, ActionReader>> actions = {};
  std::vector<std::pair<std::string, ConditionReader>> conditions = {};
};

/// Reads testbench.steps. An `expect` may name `counters`, whatever the vocabulary.
Script readScript(const Section& steps, Vocabulary vocabulary);

}  // namespace joinsim::testbench
