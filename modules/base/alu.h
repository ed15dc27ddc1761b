#pragma once

#include <optional>
#include <span>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/expression.h"
#include "modules/base/parameters.h"

namespace joinsim {

/// A stack machine for 32-bit arithmetic. Integers wrap, and floats round to nearest.
///
/// Timing: each operator and each comparison takes its latency, one after another. Variables and
/// constants are registers, and take none.
class Alu : public Block {
 public:
  struct Config {
    struct Floats {
      Cycles add{4};
      Cycles multiply{4};
      Cycles divide{28};
      Cycles power{64};

      void declare(Parameters& parameters);
    };

    Cycles simple{1};
    Cycles multiply{3};
    Cycles divide{32};
    Floats floats = {};  ///< declared separately, by the engines that compute with floats

    void declare(Parameters& parameters);
  };

  Alu(const sc_core::sc_module_name& name, const Config& config) : Block(name), config_(config) {}

  // Each function adds its latency to `time`. An integer division by zero and a NaN give no value,
  // and a constraint on such an expression is false.

  std::optional<Value> evaluate(const Expression& expression, Type type,
                                std::span<const Value> variables, Cycles& time) {
    return expression.size() == 1 ? expression.front().load(variables)
                                  : run(expression, type, variables, time);
  }
  bool holds(const Constraint& constraint, std::span<const Value> variables, Cycles& time);
  bool compare(Value left, Comparison comparison, Value right, Cycles& time);

  /// The value of a sequence after `previous`, or the first value if there is no `previous`. Empty
  /// after the last value.
  std::optional<Value> next(const Sequence& sequence, std::optional<Value> previous,
                            std::span<const Value> variables, Cycles& time);

 private:
  std::optional<Value> run(const Expression& expression, Type type,
                           std::span<const Value> variables, Cycles& time);
  Cycles latencyOf(const Instruction& instruction, Type type) const;

  const Config config_;
  std::vector<Value> stack_;

  Counter operations_{
      *this, {"operations", "operations", "Operators and comparisons that the ALU evaluated"}};
  Counter undefined_{*this,
                     {"divisions_by_zero", "operations",
                      "ALU operations that gave no value: an integer division by zero, or a "
                      "float result that is NaN"}};
};

}  // namespace joinsim
