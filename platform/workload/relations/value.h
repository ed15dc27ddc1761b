#pragma once

#include <compare>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "modules/base/expression.h"

namespace joinsim {

/// A Type, and for a record which of the program's record or algebraic types it is.
struct ValueType {
  Type kind = Type::number;
  unsigned composite = 0;

  bool isNumeric() const { return kind != Type::symbol && kind != Type::record; }
  friend auto operator<=>(const ValueType&, const ValueType&) = default;
};

/// Whether the comparison `wanted` holds for two values that compare as `order`.
inline bool satisfies(std::strong_ordering order, Comparison wanted) {
  using enum Comparison;
  if (std::is_lt(order)) return wanted == less || wanted == atMost || wanted == notEqual;
  if (std::is_gt(order)) return wanted == greater || wanted == atLeast || wanted == notEqual;
  return wanted == equal || wanted == atMost || wanted == atLeast;
}

/// The name that a program uses for a type.
std::string_view nameOf(Type type);

/// The whole number that `text` spells, in decimal or after 0x or 0b, saturated to 64 bits.
std::optional<std::int64_t> parseInteger(std::string_view text);

/// Like parseInteger(), but also reads forms such as 7.0 and 1.5e6. It is exact, which going
/// through a double would not be.
std::optional<std::int64_t> parseWholeNumber(std::string_view written);

/// Encodes a whole number, or gives nothing if `type` cannot hold it. A signed number has its sign
/// bit flipped, which keeps its order.
std::optional<Value> encodeNumber(std::int64_t number, Type type);
std::int64_t decodeNumber(Value value, Type type);

/// The float that `text` spells, as 1.5, -2e3 or inf. Nothing if the text is not a float, or is too
/// large.
std::optional<Value> parseFloat(std::string_view text);

/// A value of any of the three types of number, as Soufflé writes it.
std::string textOfNumber(Value value, Type type);

/// The message for a number that does not fit `type`. It gives the type's range.
std::string outOfRange(std::string_view number, Type type);

/// Numbers symbols in the order in which they are first seen, until it is sorted.
class SymbolTable {
 public:
  SymbolTable() = default;
  SymbolTable(const SymbolTable& other) {
    for (const std::string& symbol : other.symbols_) encode(symbol);
  }
  SymbolTable(SymbolTable&&) noexcept = default;
  SymbolTable& operator=(SymbolTable&&) = default;

  Value encode(std::string_view symbol);
  const std::string& decode(Value value) const { return symbols_[value]; }
  bool contains(std::string_view symbol) const { return values_.contains(symbol); }
  std::size_t size() const { return symbols_.size(); }

  /// Renumbers the symbols in sorted order. Returns the new value of each old one.
  std::vector<Value> sort();

 private:
  std::deque<std::string> symbols_;  ///< a deque, so that the views below stay valid
  std::unordered_map<std::string_view, Value> values_;
};

}  // namespace joinsim
