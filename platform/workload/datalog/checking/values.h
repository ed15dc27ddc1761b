#pragma once

#include <functional>
#include <optional>

#include "platform/workload/datalog/checking/types.h"
#include "platform/workload/datalog/program.h"
#include "platform/workload/functors/host_functions.h"

namespace joinsim {

/// Says how the value of a typed term is computed, and works out those that are constant.
class ValueCompiler {
 public:
  ValueCompiler(const TypeSystem& types, Program& program)
      : types_(types), program_(program), functions_(program.dictionary) {}

  /// Whether symbols compare as their values do, which ends once a rule makes new ones.
  bool areSymbolsOrdered = true;

  /// The term under any casts and conversions that change nothing.
  static const syntax::Term& withoutCasts(const syntax::Term& term);
  /// Whether it needs no binding, so that constantOf() may be asked.
  static bool isConstant(const syntax::Term& term);
  /// Nothing if it has no value.
  std::optional<Value> constantOf(const syntax::Term& written);
  /// The same for a test of constants by the host.
  bool holds(HostFunction test, const syntax::Term& literal);

  /// What the host must do to the term's operands, if that is no work for an ALU.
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
