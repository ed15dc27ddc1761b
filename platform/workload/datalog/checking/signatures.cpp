#include "platform/workload/datalog/checking/signatures.h"

#include <map>
#include <string>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/datalog/syntax/size_limits.h"

namespace joinsim {

const Signature& signatureOf(const syntax::Term& call) {
  using enum Signature::Form;
  using enum Type;
  using Kind = HostFunction::Kind;
  static const std::map<std::string, Signature> signatures{
      {"cat", {fixed, 1, kMostArguments, symbol, {symbol}, Kind::concatenate}},
      {"strlen", {fixed, 1, 1, number, {symbol}, Kind::length}},
      {"substr", {fixed, 3, 3, symbol, {symbol, number}, Kind::substring}},
      {"match", {fixed, 2, 2, {}, {symbol}, Kind::match}},
      {"contains", {fixed, 2, 2, {}, {symbol}, Kind::contains}},
      {"to_number", {conversion, 1, 1, number}},
      {"to_unsigned", {conversion, 1, 1, unsignedNumber}},
      {"to_float", {conversion, 1, 1, floatingPoint}},
      {"to_string", {conversion, 1, 1, symbol}},
      {"min", {uniform, 2, kMostTermsOfRule, {}, {}, Kind::least}},
      {"max", {uniform, 2, kMostTermsOfRule, {}, {}, Kind::greatest}},
      {"range", {uniform, 2, 3}}};
  const auto found = signatures.find(call.text);
  if (found == signatures.end()) {
    throw InputError(call.where, "the functor " + inQuotes(call.text) + " is not supported");
  }
  const Signature& signature = found->second;
  const std::size_t given = call.operands.size();
  if (given >= signature.leastArguments && given <= signature.mostArguments) return signature;
  const bool isShort = given < signature.leastArguments;
  throw InputError(
      call.where,
      fmt::format("{} takes at {} {}, but is given {}", inQuotes(call.text),
                  isShort ? "least" : "most",
                  counted(isShort ? signature.leastArguments : signature.mostArguments, "argument"),
                  given));
}

}  // namespace joinsim
