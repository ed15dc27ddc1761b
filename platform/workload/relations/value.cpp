#include "platform/workload/relations/value.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <numeric>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

std::int64_t smallest(Type type) {
  return type == Type::number ? std::numeric_limits<std::int32_t>::min() : 0;
}

std::int64_t largest(Type type) {
  return smallest(type) + std::numeric_limits<Value>::max();
}

}  // namespace

std::string_view nameOf(Type type) {
  constexpr std::array<std::string_view, 5> kNames{"number", "unsigned", "symbol", "float",
                                                   "record"};
  return kNames.at(static_cast<std::size_t>(type));
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const int base = text.starts_with("0x") ? 16 : text.starts_with("0b") ? 2 : 10;
  if (base != 10) text.remove_prefix(2);
  constexpr std::uint64_t kSaturated = std::numeric_limits<std::int64_t>::max();
  std::uint64_t magnitude = kSaturated;  // from_chars leaves it alone on overflow
  const char* end = text.data() + text.size();
  if (text.empty() || std::from_chars(text.data(), end, magnitude, base).ptr != end) {
    return std::nullopt;
  }
  const auto number = static_cast<std::int64_t>(std::min(magnitude, kSaturated));
  return negative ? -number : number;
}

std::optional<std::int64_t> parseWholeNumber(std::string_view written) {
  if (const auto plain = parseInteger(written)) return plain;
  std::string text(written);
  if (text.find_first_of("xb") != std::string::npos) return std::nullopt;
  std::int64_t exponent = 0;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string::npos) {
    const auto power = parseInteger(std::string_view(text).substr(mark + 1));
    if (!power) return std::nullopt;
    constexpr std::int64_t kBeyondAnyRange = 100;
    exponent = std::clamp(*power, -kBeyondAnyRange, kBeyondAnyRange);
    text.resize(mark);
  }
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    if (text.find_first_of("+-", point) != std::string::npos) return std::nullopt;
    text.erase(point, 1);
    exponent -= static_cast<std::int64_t>(text.size() - point);
  }
  const auto digits = parseInteger(text);
  if (!digits || *digits == 0) return digits;
  for (; exponent < 0 && text.size() > 1 && text.back() == '0'; ++exponent) text.pop_back();
  if (exponent < 0) return std::nullopt;
  return parseInteger(text.append(static_cast<std::size_t>(exponent), '0'));
}

std::optional<Value> encodeNumber(std::int64_t number, Type type) {
  if (type == Type::floatingPoint) return encodeFloat(static_cast<float>(number));
  if (number < smallest(type) || number > largest(type)) return std::nullopt;
  return static_cast<Value>(number - smallest(type));
}

std::int64_t decodeNumber(Value value, Type type) {
  return smallest(type) + value;
}

std::optional<Value> parseFloat(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const char* end = text.data() + text.size();
  float number = 0;
  const auto [rest, error] = std::from_chars(text.data(), end, number);
  if (rest != end) return std::nullopt;
  if (error == std::errc()) return encodeFloat(number);
  // A number too small for a float is rounded, not refused.
  double wide = 1;
  std::from_chars(text.data(), end, wide);
  return std::abs(wide) < 1 ? encodeFloat(static_cast<float>(wide)) : std::nullopt;
}

std::string textOfNumber(Value value, Type type) {
  return type == Type::floatingPoint ? fmt::format("{:.9g}", double{decodeFloat(value)})
                                     : std::to_string(decodeNumber(value, type));
}

std::string outOfRange(std::string_view number, Type type) {
  if (type == Type::floatingPoint) {
    return inQuotes(number) + " is out of range: type float holds up to 3.4e38";
  }
  return fmt::format("{} is out of range: type {} holds {} to {}", inQuotes(number), nameOf(type),
                     smallest(type), largest(type));
}

Value SymbolTable::encode(std::string_view symbol) {
  if (const auto known = values_.find(symbol); known != values_.end()) return known->second;
  const auto value = static_cast<Value>(symbols_.size());
  values_.emplace(symbols_.emplace_back(symbol), value);
  return value;
}

std::vector<Value> SymbolTable::sort() {
  std::vector<Value> inOrder(symbols_.size());
  std::iota(inOrder.begin(), inOrder.end(), 0);
  std::ranges::sort(inOrder, {}, [&](Value value) { return std::string_view(decode(value)); });
  SymbolTable sorted;
  std::vector<Value> renumbered(symbols_.size());
  for (const Value value : inOrder) renumbered[value] = sorted.encode(decode(value));
  *this = std::move(sorted);
  return renumbered;
}

}  // namespace joinsim
