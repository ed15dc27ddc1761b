#pragma once

#include <cstdint>
#include <vector>

// What a compiler hands to an ALU. Free of SystemC, so that the front end can use it too.

namespace joinsim {

/// A field of a tuple as the hardware holds it. Values compare as unsigned numbers: a signed number
/// has its sign bit flipped, and symbols are numbered in their order.
using Value = std::uint32_t;

enum class Type : std::uint8_t { number, unsignedNumber, symbol };

enum class Operator : std::uint8_t {
  // Of no operand:
  variable,
  constant,
  // Of one:
  negate,
  bitNot,
  logicalNot,
  // Of two:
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
};

constexpr unsigned operandsOf(Operator op) {
  return op >= Operator::add ? 2 : op >= Operator::negate ? 1 : 0;
}

struct Instruction {
  Operator op = Operator::constant;
  Value operand = 0;  ///< the index of a variable, or a constant

  friend bool operator==(const Instruction&, const Instruction&) = default;
};

/// In postfix order.
using Expression = std::vector<Instruction>;

enum class Comparison : std::uint8_t { equal, notEqual, less, atMost, greater, atLeast };

/// A comparison of two expressions, all of whose values are of one type.
struct Constraint {
  Expression left;
  Comparison comparison = Comparison::equal;
  Expression right;
  Type type = Type::number;

  bool hasArithmetic() const { return left.size() > 1 || right.size() > 1; }

  friend bool operator==(const Constraint&, const Constraint&) = default;
};

}  // namespace joinsim
