#pragma once

#include <string_view>

#include "modules/base/parameters.h"

namespace joinsim::leapfrog {

/// The widths of a task and of the hardware that runs it (thesis A.1).
struct Widths {
  unsigned clauses = 8;
  unsigned variables = 8;
  unsigned iterators = 4;
  unsigned tries = 8;
  unsigned rules = 8;
  unsigned conditions = 8;
  bool hasArithmetic = true;
  bool hasNegation = true;
  unsigned accumulators = 2;
  bool hasFloats = true;
  bool hasHostCalls = true;

  /// The iterators of a PE, its ConditionFilter's included.
  unsigned readers() const { return iterators + (conditions > 0 ? 1 : 0); }

  void declare(Parameters& parameters) {
    const auto add = [&](std::string_view key, unsigned& field, std::string_view meaning) {
      const std::string_view unit = key.substr(key.find('_') + 1);
      parameters.add(key, field, unit, {1, 256}, meaning).sizedToWorkload = true;
    };
    add("max_clauses", clauses, "Atoms in the body of a rule (pMaxClauses)");
    add("max_variables", variables, "Variables of a rule, and frames of a PE's stack (pMaxVars)");
    add("max_iterators", iterators, "Iterators of a join: atoms that share a variable (pMaxArgs)");
    add("max_tries", tries, "Different tries that a rule reads (pMaxTries)");
    add("max_rules", rules, "Rules that run at once; more run in batches (pMaxRules)");
    parameters
        .add("max_conditions", conditions, "conditions", {0, 256},
             "Bounds, tests, negated atoms, host calls and steps of aggregates at one variable; "
             "with 0, a PE has no ConditionFilter")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.arithmetic", hasArithmetic,
                   "A ConditionFilter's ALU has all operators. Otherwise it only compares")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.negation", hasNegation,
                   "A ConditionFilter has an iterator for negated atoms")
        .sizedToWorkload = true;
    parameters
        .add("pe.accumulators", accumulators, "accumulators", {0, 16},
             "Aggregates that a PE can have open at once, which is how deeply they may be nested")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.floats", hasFloats,
                   "A ConditionFilter's ALU and accumulators compute with floats. Comparing floats "
                   "needs no such logic")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.host_calls", hasHostCalls,
                   "PEs can call the host, for functors on symbols and records")
        .sizedToWorkload = true;
  }
};

}  // namespace joinsim::leapfrog
