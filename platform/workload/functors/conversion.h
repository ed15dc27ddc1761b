#pragma once

#include <optional>
#include <string>

#include "platform/workload/relations/value.h"

namespace joinsim {

/// Implements to_string. A float gets six decimals.
std::string symbolOfNumber(Value value, Type type);

/// Implements to_number, to_unsigned and to_float for a symbol. Returns the number that the symbol
/// starts with, if it fits `type`.
std::optional<Value> numberOfSymbol(const std::string& symbol, Type type);

}  // namespace joinsim
