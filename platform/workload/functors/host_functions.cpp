#include "platform/workload/functors/host_functions.h"

#include <stdexcept>

#include "platform/workload/functors/conversion.h"

namespace joinsim {
namespace {

using FunctionKind = HostFunction::Kind;

void requireSoundCall(bool condition) {
  if (condition) return;
  throw std::out_of_range(
      "this host call is not one of the served image; call serve() with the image that is running");
}

Value argumentAt(std::span<const Value> arguments, std::size_t index) {
  requireSoundCall(index < arguments.size());
  return arguments[index];
}

/// Reads a position or a length. A negative number wraps round, and so lies beyond the end of any
/// symbol.
std::size_t placeAt(std::span<const Value> arguments, std::size_t index) {
  return static_cast<std::size_t>(decodeNumber(argumentAt(arguments, index), Type::number));
}

}  // namespace

bool HostFunctions::call(HostFunction function, Arguments arguments, std::vector<Value>& results) {
  results.clear();
  if (function.isTest()) return holds(function, arguments);
  if (function.kind == FunctionKind::unpack) {
    return unpack(function.detail, argumentAt(arguments, 0), results);
  }
  const auto value = valueOf(function, arguments);
  if (value) results.push_back(*value);
  return value.has_value();
}

bool HostFunctions::unpack(unsigned constructor, Value record, std::vector<Value>& fields) const {
  const RecordTable& records = dictionary_.records;
  requireSoundCall(record < records.size());
  if (record == RecordTable::kNil || records.constructorOf(record) != constructor) return false;
  fields.assign(records.fieldsOf(record).begin(), records.fieldsOf(record).end());
  return true;
}

std::optional<Value> HostFunctions::valueOf(HostFunction function, Arguments arguments) {
  if (function.kind == FunctionKind::pack) {
    requireSoundCall(dictionary_.constructors.at(function.detail).fields.size() ==
                     arguments.size());
    return dictionary_.records.encode(function.detail, arguments);
  }
  const auto type = static_cast<Type>(function.detail);
  if (function.kind == FunctionKind::format) {
    return enter(symbolOfNumber(argumentAt(arguments, 0), type));
  }
  std::string text = symbolAt(arguments, 0);
  if (function.kind == FunctionKind::parse) return numberOfSymbol(text, type);
  if (function.kind == FunctionKind::length) return encodeNumber(std::ssize(text), Type::number);
  if (function.kind == FunctionKind::substring) {
    return enter(text.substr(std::min(placeAt(arguments, 1), text.size()), placeAt(arguments, 2)));
  }
  for (std::size_t index = 1; index < arguments.size(); ++index) {
    const std::string& next = symbolAt(arguments, index);
    if (function.kind == FunctionKind::concatenate) {
      text += next;
    } else if ((next < text) == (function.kind == FunctionKind::least)) {
      text = next;
    }
  }
  return enter(text);
}

bool HostFunctions::holds(HostFunction function, Arguments arguments) {
  const std::string& first = symbolAt(arguments, 0);
  const std::string& second = symbolAt(arguments, 1);
  const bool wanted = function.detail == 0;
  if (function.kind == FunctionKind::contains) {
    return (second.find(first) != std::string::npos) == wanted;
  }
  if (function.kind == FunctionKind::match) {
    constexpr std::size_t kMostKept = 1000;
    if (patterns_.size() > kMostKept) patterns_.clear();
    return patterns_.try_emplace(arguments[0], first).first->second.matches(second) == wanted;
  }
  requireSoundCall(function.kind == FunctionKind::compare);
  return satisfies(first <=> second, static_cast<Comparison>(function.detail));
}

const std::string& HostFunctions::symbolAt(Arguments arguments, std::size_t index) const {
  const Value symbol = argumentAt(arguments, index);
  requireSoundCall(symbol < dictionary_.symbols.size());
  return dictionary_.symbols.decode(symbol);
}

Value HostFunctions::enter(std::string_view symbol) {
  if (!dictionary_.symbols.contains(symbol)) symbolBytes_ += symbol.size();
  if (symbol.size() > kLongestSymbol || symbolBytes_ > kMostSymbolBytes) {
    throw HostLimit(
        "the program makes symbols past the limit of 1 MiB each and 1 GiB in all; bound the "
        "recursion that makes them, as with strlen");
  }
  return dictionary_.symbols.encode(symbol);
}

}  // namespace joinsim
