#pragma once

#include <optional>
#include <string>

#include "platform/workload/relations/value.h"

namespace joinsim {

/// to_string, which gives a float six decimals.
std::string symbolOfNumber(Value value, Type type);

/// to_number, to_unsigned or to_float of a symbol: the number that it starts with, if that fits.
std::optional<Value> numberOfSymbol(const std::string& symbol, Type type);

}  // namespace joinsim
