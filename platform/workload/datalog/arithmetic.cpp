#include "platform/workload/datalog/arithmetic.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <boost/container/small_vector.hpp>

namespace joinsim {
namespace {

using Wide = std::int64_t;

Wide wrapped(Wide number, Type type) {
  return type == Type::number ? Wide{static_cast<std::int32_t>(number)}
                              : Wide{static_cast<std::uint32_t>(number)};
}

Wide wrappedProduct(Wide left, Wide right) {
  return static_cast<std::uint32_t>(left) * static_cast<std::uint32_t>(right);
}

// Soufflé takes a signed power in floating point. A result that does not fit becomes the smallest
// number.
Wide powerOf(Wide base, Wide exponent, Type type) {
  if (type == Type::number) {
    constexpr Wide kSmallest = std::numeric_limits<std::int32_t>::min();
    const double power = std::pow(base, exponent);
    return std::abs(power) < -kSmallest ? static_cast<Wide>(power) : kSmallest;
  }
  if (exponent == 0) return 1;
  const Wide root = powerOf(base, exponent / 2, type);
  return wrappedProduct(wrappedProduct(root, root), exponent % 2 == 1 ? base : 1);
}

/// A unary operator uses only `right`.
Wide apply(Operator op, Wide left, Wide right, Type type) {
  const Wide shift = right & 31;
  // clang-format off
  switch (op) {
    case Operator::negate: return -right;
    case Operator::bitNot: return ~right;
    case Operator::logicalNot: return right == 0 ? 1 : 0;
    case Operator::add: return left + right;
    case Operator::subtract: return left - right;
    case Operator::multiply: return wrappedProduct(left, right);
    case Operator::divide: return left / right;
    case Operator::modulo: return left % right;
    case Operator::power: return powerOf(left, right, type);
    case Operator::bitAnd: return left & right;
    case Operator::bitOr: return left | right;
    case Operator::bitXor: return left ^ right;
    case Operator::shiftLeft: return left << shift;
    case Operator::shiftRight: return left >> shift;
    case Operator::shiftRightUnsigned: return wrapped(left, Type::unsignedNumber) >> shift;
    case Operator::logicalAnd: return left != 0 && right != 0 ? 1 : 0;
    case Operator::logicalOr: return left != 0 || right != 0 ? 1 : 0;
    case Operator::logicalXor: return (left != 0) != (right != 0) ? 1 : 0;
    case Operator::minimum: return std::min(left, right);
    default: return std::max(left, right);
  }
  // clang-format on
}

// A double is precise enough that rounding its result gives the same as float arithmetic.
std::optional<Value> applyToFloats(Operator op, double left, double right) {
  const auto rounded = [](double number) { return encodeFloat(static_cast<float>(number)); };
  // clang-format off
  switch (op) {
    case Operator::negate: return rounded(-right);
    case Operator::add: return rounded(left + right);
    case Operator::subtract: return rounded(left - right);
    case Operator::multiply: return rounded(left * right);
    case Operator::divide: return rounded(left / right);
    case Operator::power: return rounded(std::pow(static_cast<float>(left), static_cast<float>(right)));
    case Operator::minimum: return rounded(std::min(left, right));
    default: return rounded(std::max(left, right));
  }
  // clang-format on
}

std::optional<Value> applyToValues(Operator op, Value left, Value right, Type type) {
  if (type == Type::floatingPoint) return applyToFloats(op, decodeFloat(left), decodeFloat(right));
  const Wide second = decodeNumber(right, type);
  if (second == 0 && (op == Operator::divide || op == Operator::modulo)) return std::nullopt;
  return encodeNumber(wrapped(apply(op, decodeNumber(left, type), second, type), type), type);
}

double numberOf(Value value, Type type) {
  return type == Type::floatingPoint ? decodeFloat(value)
                                     : static_cast<double>(decodeNumber(value, type));
}

}  // namespace

Value convertNumber(Value value, Type from, Type to) {
  const double number = numberOf(value, from);
  if (to == Type::floatingPoint) return *encodeFloat(static_cast<float>(number));
  const double limit = from == Type::floatingPoint && to == Type::number ? 0x1p31 : 0x1p63;
  if (std::abs(number) >= limit) return 0;
  return *encodeNumber(wrapped(static_cast<Wide>(number), to), to);
}

std::optional<Value> valueOf(const Expression& expression, Type type,
                             std::span<const Value> variables) {
  if (expression.size() == 1) return expression.front().load(variables);

  boost::container::small_vector<Value, 16> stack;
  for (const Instruction& instruction : expression) {
    const auto [op, operand] = instruction;
    if (operandsOf(op) == 0) {
      stack.push_back(instruction.load(variables));
      continue;
    }
    const Value right = stack.back();
    if (operandsOf(op) == 2) stack.pop_back();
    const auto result = op == Operator::convert
                            ? convertNumber(right, static_cast<Type>(operand), type)
                            : applyToValues(op, stack.back(), right, type);
    if (!result) return std::nullopt;
    stack.back() = *result;
  }
  return stack.back();
}

bool holds(const Constraint& constraint, std::span<const Value> variables) {
  const auto left = valueOf(constraint.left, constraint.type, variables);
  const auto right = valueOf(constraint.right, constraint.type, variables);
  return left && right && satisfies(*left <=> *right, constraint.comparison);
}

void forEachValue(const Sequence& sequence, std::span<const Value> variables,
                  const std::function<void(Value)>& visit) {
  const Type type = sequence.type;
  const auto number = [&](const Instruction& leaf) { return numberOf(leaf.load(variables), type); };
  const double to = number(sequence.to);
  double value = number(sequence.from);
  const double step = sequence.step ? number(*sequence.step) : value <= to ? 1 : -1;
  const bool isFloat = type == Type::floatingPoint;
  while (step == 0 ? value != to : step > 0 ? value < to : value > to) {
    visit(isFloat ? *encodeFloat(static_cast<float>(value))
                  : *encodeNumber(static_cast<Wide>(value), type));
    const double next = isFloat ? static_cast<float>(value + step) : value + step;
    if (std::exchange(value, next) == next) break;
  }
}

}  // namespace joinsim
