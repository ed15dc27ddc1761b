#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "modules/base/host_call.h"
#include "platform/support/input_error.h"
#include "platform/workload/datalog/constraints.h"

namespace joinsim {

/// One use of a relation in a rule, such as edge(a, b).
struct Atom {
  unsigned relation = 0;
  std::vector<std::optional<unsigned>> variables;  ///< per column, all different; none for '_'
  bool negated = false;

  bool hasVariables() const {
    return std::ranges::any_of(variables, &std::optional<unsigned>::has_value);
  }
  bool contains(unsigned variable) const { return std::ranges::count(variables, variable) > 0; }
  void bind(Bound& bound) const {
    for (const auto variable : variables) {
      if (variable) bound[*variable] = true;
    }
  }
};

/// A function that the host evaluates. A functor that packs a record can also run backwards, to
/// unpack it.
struct Functor {
  struct Argument {
    std::optional<Instruction> leaf;  ///< none for '_'
    Type type = Type::number;
  };

  HostFunction function;
  std::vector<Argument> arguments;  ///< at least one is a variable
  std::optional<unsigned> result;   ///< none for a test

  /// The host call that evaluates the functor, if enough variables are bound. The call binds all
  /// the functor's variables.
  std::optional<HostCall> callUnder(const Bound& bound) const;
  void bind(Bound& bound) const;
  bool isBound(const Bound& bound) const;
};

/// A variable that takes each value of a sequence.
struct Enumeration {
  unsigned variable = 0;
  Sequence sequence;

  bool isReady(const Bound& bound) const;
};

struct Aggregate;

/// A conjunction: the body of a rule, or of an aggregate.
struct Scope {
  std::vector<unsigned> atoms;   ///< indices into Rule::body
  std::vector<unsigned> locals;  ///< the variables that this scope binds
  std::vector<Constraint> constraints;
  std::vector<Functor> functors;
  std::vector<Enumeration> ranges;
  std::vector<Aggregate> aggregates;

  /// Whether the scope has only atoms and constraints.
  bool isPlain() const { return functors.empty() && ranges.empty() && aggregates.empty(); }
  /// Like variableDefinedBy(), but only for this scope's variables, and never one that gets its
  /// values from a range or an aggregate.
  std::optional<unsigned> definedBy(const Constraint& constraint, const Bound& bound) const;

  enum class Ranges : std::uint8_t { skipped, taken };
  /// Adds every variable that follows from the bound ones without an atom.
  void bindDerived(Bound& bound, Ranges withRanges) const;
};

/// A count, sum, min, max or mean over a body of its own. Its atoms and functors use only its own
/// variables, which constraints tie to its inputs. As an exception, an atom may use one input
/// directly, if an outer atom shows that the column has that value.
struct Aggregate : Scope {
  Fold fold;
  unsigned result = 0;           ///< a variable of the scope around it
  std::vector<unsigned> inputs;  ///< the variables that it reads from the scopes around it

  bool isReady(const Bound& bound) const {
    return std::ranges::all_of(inputs, [&](unsigned input) { return bound[input]; });
  }
};

/// A checked rule. An argument that was written as a constant, an expression or a repeated variable
/// becomes a new variable, named $1, $2 and so on. A constraint ties that variable to what was
/// written.
struct Rule : Scope {
  unsigned head = 0;                    ///< a relation
  std::vector<unsigned> headVariables;  ///< per column
  std::vector<Atom> body;  ///< the positive atoms, the negated ones, then the aggregates' atoms
  std::vector<std::string> variables;  ///< in order of their first appearance in the body
  Location where;
};

/// Calls `visit` on a scope and on all inside it.
template <class AnyScope, class Visit>
void forEachScope(AnyScope& scope, const Visit& visit) {
  visit(scope);
  for (auto& aggregate : scope.aggregates) forEachScope(aggregate, visit);
}

}  // namespace joinsim
