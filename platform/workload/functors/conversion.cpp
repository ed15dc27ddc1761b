#include "platform/workload/functors/conversion.h"

#include <algorithm>
#include <charconv>
#include <string_view>

#include <fmt/format.h>

namespace joinsim {

std::string symbolOfNumber(Value value, Type type) {
  return type == Type::floatingPoint ? fmt::format("{:f}", decodeFloat(value))
                                     : textOfNumber(value, type);
}

std::optional<Value> numberOfSymbol(const std::string& symbol, Type type) {
  std::string_view text = symbol;
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  if (type == Type::floatingPoint) {
    float ignored = 0;
    return parseFloat(
        {text.data(), std::from_chars(text.data() + sign, text.data() + text.size(), ignored).ptr});
  }
  const std::string_view base = text.substr(sign, 2);
  const char* digits = base == "0x" ? "0123456789abcdefABCDEF" : base == "0b" ? "01" : "0123456789";
  const std::size_t start = sign + (base == "0x" || base == "0b" ? 2 : 0);
  const auto number = parseInteger(text.substr(0, text.find_first_not_of(digits, start)));
  return number ? encodeNumber(*number, type) : std::nullopt;
}

}  // namespace joinsim
