#include "platform/workload/datalog/checking/values.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/datalog/arithmetic.h"
#include "platform/workload/datalog/checking/signatures.h"
#include "platform/workload/datalog/syntax/terms.h"

namespace joinsim {
namespace {

using syntax::Term;

bool converts(const Term& term) {
  return term.kind == Term::Kind::cast ||
         (term.kind == Term::Kind::call && signatureOf(term).form == Signature::Form::conversion);
}

// Soufflé's cast keeps the bits, which means something only between whole numbers.
void requireConvertible(const Term& term, const TypeSystem& types) {
  const ValueType from = term.operands.front().type;
  const auto isWhole = [](ValueType it) { return it.kind <= Type::unsignedNumber; };
  if (term.kind == Term::Kind::cast ? isWhole(from) && isWhole(term.type)
                                    : from.kind != Type::record) {
    return;
  }
  throw InputError(term.where, fmt::format("a conversion from {} to {} by {} is not supported",
                                           types.nameOf(from), types.nameOf(term.type),
                                           term.kind == Term::Kind::cast ? "as" : term.text));
}

Value valueOfDigits(const Term& term, bool isNegative) {
  const std::string text = (isNegative ? "-" : "") + term.text;
  const auto whole = parseInteger(text.substr(0, text.find('u')));
  const Type type = term.type.kind;
  const bool isDecimal = text.find_first_of("xb") == std::string::npos;
  const auto value = type == Type::floatingPoint && isDecimal ? parseFloat(text)
                                                              : encodeNumber(whole.value(), type);
  if (!value) throw InputError(term.where, outOfRange(text, type));
  return *value;
}

}  // namespace

const Term& ValueCompiler::withoutCasts(const Term& term) {
  const bool isIdle = converts(term) && term.operands.front().type == term.type;
  return isIdle ? withoutCasts(term.operands.front()) : term;
}

bool ValueCompiler::isConstant(const Term& term) {
  return !term.isVariable() && term.kind != Term::Kind::wildcard && !term.isAggregate() &&
         !term.isRange() && std::ranges::all_of(term.operands, isConstant);
}

std::optional<HostFunction> ValueCompiler::hostFunctionOf(const Term& term) const {
  using Kind = HostFunction::Kind;
  if (term.kind == Term::Kind::record) return {{Kind::pack, *types_.constructorOf(term.type)}};
  if (term.kind == Term::Kind::branch) {
    return {{Kind::pack, types_.constructorNamed(term.text, term.where)}};
  }
  const bool isSymbol = term.type.kind == Type::symbol;
  if (term.kind == Term::Kind::operation && isSymbol) return {{Kind::concatenate}};
  if (converts(term)) {
    requireConvertible(term, types_);
    const Type from = term.operands.front().type.kind;
    if (isSymbol) return {{Kind::format, static_cast<Value>(from)}};
    if (from == Type::symbol) return {{Kind::parse, static_cast<Value>(term.type.kind)}};
  } else if (term.kind == Term::Kind::call) {
    // The program's own symbols get their order only once all facts are read.
    const Signature& signature = signatureOf(term);
    const bool needsText = isSymbol && (!areSymbolsOrdered || isConstant(term));
    if (signature.form == Signature::Form::fixed || needsText) return {{signature.function}};
  }
  return std::nullopt;
}

bool ValueCompiler::call(HostFunction function, const Term& term, std::vector<Value>& results) {
  std::vector<Value> arguments;
  for (const Term& operand : term.operands) {
    const auto value = constantOf(operand);
    if (!value) return false;
    arguments.push_back(*value);
  }
  try {
    return functions_.call(function, arguments, results);
  } catch (const HostLimit& limit) {
    throw InputError(term.where, limit.what());
  }
}

bool ValueCompiler::holds(HostFunction test, const Term& literal) {
  std::vector<Value> none;
  return call(test, literal, none);
}

std::optional<Value> ValueCompiler::constantOf(const Term& written) {
  const Term& term = withoutCasts(written);
  if (const auto function = hostFunctionOf(term)) {
    std::vector<Value> results;
    return call(*function, term, results) ? std::optional(results.front()) : std::nullopt;
  }
  bool hasValue = true;
  const Expression code = expressionOf(term, [&](const Term& operand) {
    const auto value = constantOf(operand);
    hasValue = hasValue && value;
    return Instruction{Operator::constant, value.value_or(0)};
  });
  return hasValue ? valueOf(code, term.type.kind, {}) : std::nullopt;
}

Expression ValueCompiler::expressionOf(const Term& term, const LeafOf& leafOf) {
  Expression code;
  add(term, leafOf, code);
  return code;
}

void ValueCompiler::add(const Term& written, const LeafOf& leafOf, Expression& code) {
  const Term& term = withoutCasts(written);
  const auto addConstant = [&](Value value) { code.push_back({Operator::constant, value}); };
  if (term.kind == Term::Kind::number) return addConstant(valueOfDigits(term, false));
  if (term.kind == Term::Kind::nil) return addConstant(RecordTable::kNil);
  if (term.kind == Term::Kind::string) {
    return addConstant(program_.dictionary.symbols.encode(term.text));
  }
  if (term.kind == Term::Kind::wildcard) {
    throw InputError(term.where, "'_' can only be an argument of an atom in a body");
  }
  if (term.isVariable() || term.isAggregate() || term.isRange() || hostFunctionOf(term)) {
    return code.push_back(leafOf(term));
  }
  const Term& first = term.operands.front();
  if (converts(term)) {
    const Instruction leaf = leafOf(first);
    const Type from = first.type.kind;
    if (leaf.op == Operator::constant) {
      return addConstant(convertNumber(leaf.operand, from, term.type.kind));
    }
    code.insert(code.end(), {leaf, {Operator::convert, static_cast<Value>(from)}});
    return;
  }
  const Operator op = *operatorNamed(term.text, term.operands.size() > 1 ? 2 : 1);
  // Parse the sign with the digits, since -2147483648 has no positive counterpart to negate.
  if (op == Operator::negate && first.kind == Term::Kind::number) {
    return addConstant(valueOfDigits(first, true));
  }
  for (const Term& operand : term.operands) {
    add(operand, leafOf, code);
    if (&operand != &first || operandsOf(op) == 1) code.push_back({op});
  }
}

void ValueCompiler::checkPattern(const Term& pattern) {
  const auto symbol = isConstant(pattern) ? constantOf(pattern) : std::nullopt;
  if (!symbol) return;
  const std::string& text = program_.dictionary.symbols.decode(*symbol);
  try {
    if (Pattern(text).isValid()) return;
  } catch (const HostLimit& limit) {
    throw InputError(pattern.where, limit.what());
  }
  const std::string note =
      fmt::format("{}: {} is not a valid pattern, so this rule derives nothing, as in Soufflé",
                  pattern.where.text(), inQuotes(text));
  if (std::ranges::count(program_.notes, note) == 0) program_.notes.push_back(note);
}

}  // namespace joinsim
