#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

// The expressions that the compiler gives an ALU to evaluate. This header is free of SystemC, so
// that the Datalog front end can use it too.

namespace joinsim {

/// A field of a tuple as the hardware holds it. Values compare as unsigned numbers: to keep their
/// order, a signed number and a non-negative float have the sign bit flipped. A negative float has
/// all bits flipped. Symbols and records are numbered by the host.
using Value = std::uint32_t;

enum class Type : std::uint8_t { number, unsignedNumber, symbol, floatingPoint, record };

inline constexpr Value kSignBit = Value{1} << 31;

/// Encodes a float as a Value. Empty for a NaN, which cannot be ordered. -0 becomes 0.
inline std::optional<Value> encodeFloat(float number) {
  if (std::isnan(number)) return std::nullopt;
  const auto bits = std::bit_cast<Value>(number);
  return number < 0 ? ~bits : bits | kSignBit;
}

inline float decodeFloat(Value value) {
  return std::bit_cast<float>(value >= kSignBit ? value ^ kSignBit : ~value);
}

enum class Operator : std::uint8_t {
  // No operand:
  variable,
  constant,
  // One operand:
  negate,
  bitNot,
  logicalNot,
  // Two operands:
  add,
  subtract,
  multiply,
  divide,
  modulo,
  power,
  bitAnd,
  bitOr,
  bitXor,
  shiftLeft,
  shiftRight,
  shiftRightUnsigned,
  logicalAnd,
  logicalOr,
  logicalXor,
  minimum,
  maximum,
  // One operand, which is a variable of another type:
  convert,
};

constexpr unsigned operandsOf(Operator op) {
  if (op == Operator::convert) return 1;
  return op >= Operator::add ? 2 : op >= Operator::negate ? 1 : 0;
}

struct Instruction {
  Operator op = Operator::constant;
  Value operand = 0;  ///< the index of a variable, a constant, or the Type to convert from

  /// The value of an instruction that is a variable or a constant.
  Value load(std::span<const Value> variables) const {
    return op == Operator::variable ? variables[operand] : operand;
  }

  friend bool operator==(const Instruction&, const Instruction&) = default;
};

/// An arithmetic expression, as instructions in postfix order.
using Expression = std::vector<Instruction>;

inline bool computesWithFloats(const Expression& expression, Type type) {
  const Instruction fromFloat{Operator::convert, static_cast<Value>(Type::floatingPoint)};
  return type == Type::floatingPoint ? expression.size() > 1
                                     : std::ranges::count(expression, fromFloat) > 0;
}

enum class Comparison : std::uint8_t { equal, notEqual, less, atMost, greater, atLeast };

/// A comparison of two expressions, all of whose values are of one type.
struct Constraint {
  Expression left;
  Comparison comparison = Comparison::equal;
  Expression right;
  Type type = Type::number;

  bool hasArithmetic() const { return left.size() > 1 || right.size() > 1; }
  bool hasFloatArithmetic() const {
    return computesWithFloats(left, type) || computesWithFloats(right, type);
  }

  friend bool operator==(const Constraint&, const Constraint&) = default;
};

/// A range of values that counts up or down from `from` to `to`, excluding `to`. Each of the three
/// fields is a variable or a constant. The default step is 1 towards `to`. A step of 0 gives `from`
/// alone.
struct Sequence {
  Instruction from;
  Instruction to;
  std::optional<Instruction> step;
  Type type = Type::number;
};

enum class Reduction : std::uint8_t { count, sum, minimum, maximum, mean };

/// What flips a whole number between its stored form and its two's complement.
constexpr Value biasOf(Type type) {
  return type == Type::number ? kSignBit : 0;
}

/// How an aggregate combines the matches of its body: it applies `reduction` to the value of
/// `target` in each.
struct Fold {
  Reduction reduction = Reduction::count;
  Type type = Type::number;  ///< of the target and of the result
  Expression target;         ///< empty for a count

  bool sumsFloats() const {
    return type == Type::floatingPoint &&
           (reduction == Reduction::sum || reduction == Reduction::mean);
  }
};

}  // namespace joinsim
