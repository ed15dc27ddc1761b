#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "modules/base/expression.h"

// The functions that an accelerator asks its host CPU to evaluate. The hardware sees symbols and
// records only as numbers, and only the host knows their contents.

namespace joinsim {

struct HostFunction {
  enum class Kind : std::uint8_t {
    pack,
    unpack,
    concatenate,
    length,
    substring,
    format,
    parse,
    least,
    greatest,
    // These are tests, which are true or false and return no value:
    compare,
    match,
    contains,
  };

  Kind kind = Kind::pack;
  /// For pack and unpack a constructor, for format and parse a Type, for compare a Comparison, and
  /// for match and contains whether it is negated.
  Value detail = 0;

  bool isTest() const { return kind >= Kind::compare; }
};

/// One call of a HostFunction in a rule: where its arguments come from and where its results go.
struct HostCall {
  /// What is done with one word of the reply.
  struct Result {
    enum class Use : std::uint8_t { ignored, assigned, compared };

    Use use = Use::ignored;
    Instruction place;  ///< a variable, or a constant if it is compared
  };

  HostFunction function;
  std::vector<Instruction> arguments;  ///< variables and constants
  std::vector<Result> results;

  /// Assigns the reply's words to their variables. Returns false if a word that is to be compared
  /// differs.
  bool take(std::span<const Value> reply, std::span<Value> variables) const {
    for (std::size_t index = 0; index < results.size(); ++index) {
      const auto& [use, place] = results[index];
      if (use == Result::Use::assigned) variables[place.operand] = reply[index];
      if (use == Result::Use::compared && place.load(variables) != reply[index]) return false;
    }
    return true;
  }
};

}  // namespace joinsim
