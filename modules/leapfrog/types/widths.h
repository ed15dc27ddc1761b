#pragma once

#include <string_view>

#include "modules/base/parameters.h"

namespace joinsim::leapfrog {

/// The limits that size a task and the hardware that runs it, and the optional features of a PE
/// (thesis A.1).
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
    add("max_clauses", clauses,
        "Most atoms that the hardware allows in the body of a rule (the thesis's pMaxClauses)");
    add("max_variables", variables,
        "Most variables that the hardware allows in a rule, which is also the depth of a PE's "
        "stack (the thesis's pMaxVars)");
    add("max_iterators", iterators,
        "Iterators in each PE's join, which is the most atoms of a rule that may share a variable "
        "(the thesis's pMaxArgs)");
    add("max_tries", tries,
        "Most different tries that the hardware allows a rule to read (the thesis's pMaxTries)");
    add("max_rules", rules,
        "Most rules that the accelerator runs at once; further rules run in later batches (the "
        "thesis's pMaxRules)");
    parameters
        .add("max_conditions", conditions, "conditions", {0, 256},
             "Most conditions that a PE can apply at one variable: bounds, tests, negated atoms, "
             "host calls and steps of aggregates. With 0, a PE has no ConditionFilter, the block "
             "that applies them")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.arithmetic", hasArithmetic,
                   "With on, each PE's ALU has all arithmetic operators. With off, it can only "
                   "compare")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.negation", hasNegation,
                   "With on, each PE can evaluate negated atoms, using the iterator of its "
                   "ConditionFilter")
        .sizedToWorkload = true;
    parameters
        .add("pe.accumulators", accumulators, "accumulators", {0, 16},
             "Accumulators in each PE, which is how deeply aggregates such as count and sum may be "
             "nested")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.floats", hasFloats,
                   "With on, each PE's ALU and accumulators have floating-point arithmetic. Floats "
                   "can be compared without it")
        .sizedToWorkload = true;
    parameters
        .addSwitch("pe.host_calls", hasHostCalls,
                   "With on, PEs can call the host CPU to evaluate functions on strings and "
                   "records")
        .sizedToWorkload = true;
  }
};

}  // namespace joinsim::leapfrog
