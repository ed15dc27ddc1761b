#pragma once

#include <optional>
#include <vector>

#include "modules/base/host_call.h"
#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// The argument and result types of a functor, which is a built-in function such as cat.
struct Signature {
  enum class Form : std::uint8_t {
    fixed,       ///< its arguments have the types below
    conversion,  ///< it takes a number or a symbol
    uniform,     ///< its arguments and its result have one type
  };

  Form form = Form::fixed;
  std::size_t leastArguments = 1;
  std::size_t mostArguments = 1;
  std::optional<Type> result = {};   ///< none for a uniform functor, and for a test
  std::vector<Type> arguments = {};  ///< the last may repeat
  HostFunction::Kind function = {};

  Type typeOf(std::size_t argument) const {
    return arguments[std::min(argument, arguments.size() - 1)];
  }
  bool isTest() const { return form == Form::fixed && !result; }
};

/// Throws InputError for an unknown functor, or the wrong number of arguments.
const Signature& signatureOf(const syntax::Term& call);

}  // namespace joinsim
