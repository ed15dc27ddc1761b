#pragma once

#include <optional>
#include <vector>

#include "modules/base/host_call.h"
#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// What a functor takes and gives.
struct Signature {
  enum class Form : std::uint8_t {
    fixed,       ///< its arguments have the types below
    conversion,  ///< it takes a number or a symbol
    uniform,     ///< its arguments and its result have one type
  };

  Form form = Form::fixed;
  std::size_t leastArguments = 1;
  std::size_t mostArguments = 1;
  std::optional<Type> result = {};   ///< none for a uniform one, and for a test
  std::vector<Type> arguments = {};  ///< the last may repeat
  HostFunction::Kind function = {};

  Type typeOf(std::size_t argument) const {
    return arguments[std::min(argument, arguments.size() - 1)];
  }
  bool isTest() const { return form == Form::fixed && !result; }
};

/// Refuses an unknown functor, and the wrong number of arguments.
const Signature& signatureOf(const syntax::Term& call);

}  // namespace joinsim
