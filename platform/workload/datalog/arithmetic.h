#pragma once

#include <functional>
#include <optional>
#include <span>

#include "platform/workload/relations/value.h"

namespace joinsim {

/// The value of an expression by Soufflé's 32-bit arithmetic, or nothing if it divides a whole
/// number by zero or is a NaN. It shares no code with the hardware's ALU, so that each checks the
/// other.
std::optional<Value> valueOf(const Expression& expression, Type type,
                             std::span<const Value> variables);

bool holds(const Constraint& constraint, std::span<const Value> variables);

/// Converts between two different numeric types.
Value convertNumber(Value value, Type from, Type to);

void forEachValue(const Sequence& sequence, std::span<const Value> variables,
                  const std::function<void(Value)>& visit);

}  // namespace joinsim
