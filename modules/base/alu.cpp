#include "modules/base/alu.h"

#include <algorithm>
#include <cmath>

namespace joinsim {
namespace {

using Word = std::uint32_t;

std::int64_t numberIn(Word word, bool isSigned) {
  return isSigned ? std::int64_t{static_cast<std::int32_t>(word)} : std::int64_t{word};
}

Word unsignedPower(Word base, Word exponent) {
  Word power = 1;
  for (; exponent != 0; exponent >>= 1, base *= base) {
    if ((exponent & 1) != 0) power *= base;
  }
  return power;
}

// As in Soufflé, a power that does not fit is the smallest number, and a fraction is cut off.
Word signedPower(std::int64_t base, std::int64_t exponent) {
  if (base == 1 || base == -1) return static_cast<Word>(exponent % 2 == 0 ? 1 : base);
  if (exponent < 0) return base == 0 ? kSignBit : 0;
  std::int64_t power = 1;
  for (; exponent > 0 && power != 0; --exponent) {
    power *= base;
    if (power != static_cast<std::int32_t>(power)) return kSignBit;
  }
  return static_cast<Word>(power);
}

/// A unary operator uses `b` alone.
Word compute(Operator op, Word a, Word b, bool isSigned) {
  const std::int64_t first = numberIn(a, isSigned);
  const std::int64_t second = numberIn(b, isSigned);
  // clang-format off
  switch (op) {
    case Operator::negate: return ~b + 1;
    case Operator::bitNot: return ~b;
    case Operator::logicalNot: return Word{b == 0};
    case Operator::add: return a + b;
    case Operator::subtract: return a - b;
    case Operator::multiply: return a * b;
    case Operator::divide: return static_cast<Word>(first / second);
    case Operator::modulo: return static_cast<Word>(first % second);
    case Operator::power: return isSigned ? signedPower(first, second) : unsignedPower(a, b);
    case Operator::bitAnd: return a & b;
    case Operator::bitOr: return a | b;
    case Operator::bitXor: return a ^ b;
    case Operator::shiftLeft: return a << b % 32;
    case Operator::shiftRight: return static_cast<Word>(first >> b % 32);
    case Operator::shiftRightUnsigned: return a >> b % 32;
    case Operator::logicalAnd: return Word{std::min(a, b) != 0};
    case Operator::logicalOr: return Word{(a | b) != 0};
    case Operator::logicalXor: return Word{(a == 0) != (b == 0)};
    case Operator::minimum: return first < second ? a : b;
    default: return first < second ? b : a;
  }
  // clang-format on
}

float computeFloat(Operator op, float a, float b) {
  // clang-format off
  switch (op) {
    case Operator::negate: return -b;
    case Operator::add: return a + b;
    case Operator::subtract: return a - b;
    case Operator::multiply: return a * b;
    case Operator::divide: return a / b;
    case Operator::power: return std::pow(a, b);
    case Operator::minimum: return std::min(a, b);
    default: return std::max(a, b);
  }
  // clang-format on
}

// As Soufflé does on x86: a float that is too large becomes the smallest number, or 0 if unsigned.
std::optional<Value> converted(Value value, Type from, Type to) {
  if (from != Type::floatingPoint) {
    const Word word = value ^ biasOf(from);
    if (to != Type::floatingPoint) return word ^ biasOf(to);
    return encodeFloat(static_cast<float>(numberIn(word, from == Type::number)));
  }
  const float number = decodeFloat(value);
  if (std::abs(number) >= (to == Type::number ? 0x1p31F : 0x1p63F)) return 0;
  return static_cast<Word>(static_cast<std::int64_t>(number)) ^ biasOf(to);
}

std::optional<Value> resultOf(const Instruction& instruction, Value a, Value b, Type type) {
  const Operator op = instruction.op;
  if (op == Operator::convert) return converted(b, static_cast<Type>(instruction.operand), type);
  if (type == Type::floatingPoint) {
    return encodeFloat(computeFloat(op, decodeFloat(a), decodeFloat(b)));
  }
  const Word bias = biasOf(type);
  if (b == bias && (op == Operator::divide || op == Operator::modulo)) return std::nullopt;
  return compute(op, a ^ bias, b ^ bias, type == Type::number) ^ bias;
}

}  // namespace

void Alu::Config::Floats::declare(Parameters& parameters) {
  parameters.add("add_cycles", add, kAtLeastOneCycle,
                 "Cycles that the ALU takes to add or subtract floats, to convert to or from a "
                 "float, or to round an aggregate's sum of floats");
  parameters.add("multiply_cycles", multiply, kAtLeastOneCycle,
                 "Cycles that the ALU takes to multiply two floats");
  parameters.add("divide_cycles", divide, kAtLeastOneCycle,
                 "Cycles that the ALU takes to divide two floats");
  parameters.add("power_cycles", power, kAtLeastOneCycle,
                 "Cycles that the ALU takes to raise a float to a power");
}

void Alu::Config::declare(Parameters& parameters) {
  parameters.add("simple_cycles", simple, kAtLeastOneCycle,
                 "Cycles that the ALU takes for a comparison, or for a simple operator such as an "
                 "integer addition, a shift or a bitwise AND");
  parameters.add("multiply_cycles", multiply, kAtLeastOneCycle,
                 "Cycles that the ALU takes to multiply two integers");
  parameters.add("divide_cycles", divide, kAtLeastOneCycle,
                 "Cycles that the ALU takes for an integer division, remainder or power");
}

// Floats are negated and compared on their encoded bits, so both count as simple operators.
Cycles Alu::latencyOf(const Instruction& instruction, Type type) const {
  using enum Operator;
  const Operator op = instruction.op;
  const Config::Floats& floats = config_.floats;
  if (type == Type::floatingPoint) {
    if (op == add || op == subtract || op == convert) return floats.add;
    if (op == multiply) return floats.multiply;
    return op == divide ? floats.divide : op == power ? floats.power : config_.simple;
  }
  if (op == convert && static_cast<Type>(instruction.operand) == Type::floatingPoint) {
    return floats.add;
  }
  if (op == multiply) return config_.multiply;
  return op >= divide && op <= power ? config_.divide : config_.simple;
}

std::optional<Value> Alu::run(const Expression& expression, Type type,
                              std::span<const Value> variables, Cycles& time) {
  stack_.clear();
  for (const Instruction& instruction : expression) {
    if (operandsOf(instruction.op) == 0) {
      stack_.push_back(instruction.load(variables));
      continue;
    }
    ++operations_;
    time += latencyOf(instruction, type);
    const Value top = stack_.back();
    if (operandsOf(instruction.op) == 2) stack_.pop_back();
    const auto result = resultOf(instruction, stack_.back(), top, type);
    if (!result) {
      ++undefined_;
      return std::nullopt;
    }
    stack_.back() = *result;
  }
  return stack_.back();
}

std::optional<Value> Alu::next(const Sequence& sequence, std::optional<Value> previous,
                               std::span<const Value> variables, Cycles& time) {
  using enum Comparison;
  const Type type = sequence.type;
  const Value from = sequence.from.load(variables);
  const Value to = sequence.to.load(variables);
  const Value zero = type == Type::unsignedNumber ? 0 : kSignBit;
  const Value one = type == Type::floatingPoint ? *encodeFloat(1) : zero + 1;
  const Value step = sequence.step ? sequence.step->load(variables) : one;
  const bool goesBack = !sequence.step && from > to;
  const Comparison before = step == zero ? notEqual : step < zero || goesBack ? greater : less;
  std::optional<Value> value = from;
  if (previous) {
    const Instruction advance{goesBack ? Operator::subtract : Operator::add};
    ++operations_;
    time += latencyOf(advance, type);
    value = resultOf(advance, *previous, step, type);
    // The sequence ends where an integer would wrap, or where the step no longer changes a float.
    if (!value || !compare(*previous, before, *value, time)) return std::nullopt;
  }
  return compare(*value, before, to, time) ? value : std::nullopt;
}

bool Alu::holds(const Constraint& constraint, std::span<const Value> variables, Cycles& time) {
  const auto left = evaluate(constraint.left, constraint.type, variables, time);
  const auto right = evaluate(constraint.right, constraint.type, variables, time);
  return left && right && compare(*left, constraint.comparison, *right, time);
}

bool Alu::compare(Value left, Comparison comparison, Value right, Cycles& time) {
  ++operations_;
  time += config_.simple;
  // clang-format off
  switch (comparison) {
    case Comparison::equal: return left == right;
    case Comparison::notEqual: return left != right;
    case Comparison::less: return left < right;
    case Comparison::atMost: return left <= right;
    case Comparison::greater: return left > right;
    default: return left >= right;
  }
  // clang-format on
}

}  // namespace joinsim
