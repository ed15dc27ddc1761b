#include "platform/workload/reference/functors.h"

#include <algorithm>
#include <numeric>

#include "platform/workload/functors/conversion.h"

namespace joinsim::reference {

using FunctionKind = HostFunction::Kind;

bool Functors::evaluate(const HostCall& call, std::vector<Value>& binding) {
  Values arguments;
  for (const Instruction& argument : call.arguments) arguments.push_back(argument.load(binding));
  const std::optional<Values> results = resultsOf(call.function, arguments);
  return results && call.take(*results, binding);
}

std::optional<Functors::Values> Functors::resultsOf(HostFunction function,
                                                    const Values& arguments) {
  auto& [constructors, symbols, records] = dictionary_;
  const auto only = [](std::optional<Value> value) {
    return value ? std::optional(Values{*value}) : std::nullopt;
  };
  if (function.isTest()) {
    const bool isTrue = holds(function, symbols.decode(arguments[0]), symbols.decode(arguments[1]));
    return isTrue ? std::optional(Values()) : std::nullopt;
  }
  switch (function.kind) {
    case FunctionKind::pack:
      return only(records.encode(function.detail, arguments));
    case FunctionKind::unpack:
      if (arguments[0] == 0 || records.constructorOf(arguments[0]) != function.detail) return {};
      return Values(records.fieldsOf(arguments[0]).begin(), records.fieldsOf(arguments[0]).end());
    case FunctionKind::length:
      return only(encodeNumber(std::ssize(symbols.decode(arguments[0])), Type::number));
    case FunctionKind::parse:
      return only(numberOfSymbol(symbols.decode(arguments[0]), static_cast<Type>(function.detail)));
    default:
      return only(symbols.encode(textOf(function, arguments)));
  }
}

std::string Functors::textOf(HostFunction function, const Values& arguments) const {
  if (function.kind == FunctionKind::format) {
    return symbolOfNumber(arguments[0], static_cast<Type>(function.detail));
  }
  if (function.kind == FunctionKind::substring) {
    const std::string& whole = dictionary_.symbols.decode(arguments[0]);
    const std::int64_t start = decodeNumber(arguments[1], Type::number);
    const std::int64_t length = decodeNumber(arguments[2], Type::number);
    if (start < 0 || start >= std::ssize(whole)) return {};
    const bool takesRest = length < 0 || start + length > std::ssize(whole);
    return {whole.begin() + start, takesRest ? whole.end() : whole.begin() + start + length};
  }
  std::vector<std::string> texts;
  for (const Value symbol : arguments) texts.push_back(dictionary_.symbols.decode(symbol));
  if (function.kind == FunctionKind::least) return std::ranges::min(texts);
  if (function.kind == FunctionKind::greatest) return std::ranges::max(texts);
  return std::accumulate(texts.begin(), texts.end(), std::string());
}

bool Functors::holds(HostFunction test, const std::string& first, const std::string& second) {
  if (test.kind == FunctionKind::compare) {
    return satisfies(first.compare(second) <=> 0, static_cast<Comparison>(test.detail));
  }
  const std::optional<bool> isFound =
      test.kind == FunctionKind::contains
          ? first.empty() || std::search(second.begin(), second.end(), first.begin(),
                                         first.end()) != second.end()
          : patterns_.try_emplace(first, first).first->second.matches(second);
  return isFound && *isFound != (test.detail != 0);
}

}  // namespace joinsim::reference
