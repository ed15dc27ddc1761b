#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "modules/base/host_call.h"
#include "platform/support/input_error.h"
#include "platform/workload/datalog/constraints.h"

namespace joinsim {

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

/// A function that the host evaluates. One that packs a record can also be run backwards.
struct Functor {
  struct Argument {
    std::optional<Instruction> leaf;  ///< none for '_'
    Type type = Type::number;
  };

  HostFunction function;
  std::vector<Argument> arguments;  ///< of which one at least is a variable
  std::optional<unsigned> result;   ///< none for a test

  /// The call that evaluates it, if enough is bound. That binds all its variables.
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
  std::vector<unsigned> atoms;   ///< in the rule's body
  std::vector<unsigned> locals;  ///< the variables that it binds
  std::vector<Constraint> constraints;
  std::vector<Functor> functors;
  std::vector<Enumeration> ranges;
  std::vector<Aggregate> aggregates;

  /// Whether it has only atoms and constraints.
  bool isPlain() const { return functors.empty() && ranges.empty() && aggregates.empty(); }
  /// As variableDefinedBy(), but never one that a range or an aggregate gives its values.
  std::optional<unsigned> definedBy(const Constraint& constraint, const Bound& bound) const;

  enum class Ranges : std::uint8_t { skipped, taken };
  /// Adds every variable that follows from the bound ones without an atom.
  void bindDerived(Bound& bound, Ranges withRanges) const;
};

/// Its atoms and functors hold its own variables, which constraints tie to its inputs. An atom may
/// hold one input itself, if an atom outside shows that the column has that value.
struct Aggregate : Scope {
  Fold fold;
  unsigned result = 0;           ///< a variable of the scope around it
  std::vector<unsigned> inputs;  ///< the variables that it reads from the scopes around it

  bool isReady(const Bound& bound) const {
    return std::ranges::all_of(inputs, [&](unsigned input) { return bound[input]; });
  }
};

/// Any argument that was written as a constant, an expression or a repeat is a variable of its own
/// here, named $1, $2 and so on, which a constraint ties to what was written.
struct Rule : Scope {
  unsigned head = 0;                    ///< a relation
  std::vector<unsigned> headVariables;  ///< per column
  std::vector<Atom> body;              ///< its own, the negated ones last, and then its aggregates'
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
