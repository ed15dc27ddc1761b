#pragma once

#include <functional>
#include <optional>

#include "platform/workload/datalog/checking/types.h"
#include "platform/workload/datalog/program.h"
#include "platform/workload/functors/host_functions.h"

namespace joinsim {

/// Compiles typed terms into ALU expressions or host functions, and evaluates the constant ones.
class ValueCompiler {
 public:
  ValueCompiler(const TypeSystem& types, Program& program)
      : types_(types), program_(program), functions_(program.dictionary) {}

  /// Whether symbols can be compared by their numbers. False if a rule creates new symbols, since
  /// those are not numbered in order.
  bool areSymbolsOrdered = true;

  /// Strips the casts and conversions that change nothing.
  static const syntax::Term& withoutCasts(const syntax::Term& term);
  /// Whether a term is constant, so that constantOf() may be called on it.
  static bool isConstant(const syntax::Term& term);
  /// Evaluates a constant term. Nothing if it has no value, as in a division by zero.
  std::optional<Value> constantOf(const syntax::Term& written);
  /// Evaluates a host test, such as `match`, whose arguments are all constant.
  bool holds(HostFunction test, const syntax::Term& literal);

  /// The host function that computes the term from its operands. Nothing if the ALU can compute it.
  std::optional<HostFunction> hostFunctionOf(const syntax::Term& term) const;

  /// Gives a variable or a constant for a term that an expression cannot compute.
  using LeafOf = std::function<Instruction(const syntax::Term&)>;
  Expression expressionOf(const syntax::Term& term, const LeafOf& leafOf);

  /// Refuses a pattern that is past a limit, and notes one that is not valid.
  void checkPattern(const syntax::Term& pattern);

 private:
  void add(const syntax::Term& written, const LeafOf& leafOf, Expression& code);
  bool call(HostFunction function, const syntax::Term& term, std::vector<Value>& results);

  const TypeSystem& types_;
  Program& program_;
  HostFunctions functions_;
};

}  // namespace joinsim
