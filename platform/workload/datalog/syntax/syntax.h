#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "platform/support/input_error.h"
#include "platform/workload/relations/value.h"

/// A program as it was written, before its names are resolved.
namespace joinsim::syntax {

/// An expression, an atom, or a whole body: the syntax does not tell them apart.
struct Term {
  enum class Kind : std::uint8_t {
    variable,
    wildcard,
    number,
    string,
    truth,
    call,
    operation,
    nil,
    record,
    branch,     ///< of an algebraic type
    cast,       ///< of its operand to the type in `text`
    aggregate,  ///< over the body in its first operand; except for count, the second is the target
    typing,     ///< a literal that always holds, and gives its operand the type in `text`
  };

  Kind kind = Kind::variable;
  /// A name, an operator, digits, or a string without its quotes and with escapes resolved.
  std::string text;
  std::vector<Term> operands;
  Location where;
  ValueType type = {};  ///< set by type inference, for a value

  bool isOperation(std::string_view name) const { return kind == Kind::operation && text == name; }
  bool isVariable() const { return kind == Kind::variable; }
  bool isAggregate() const { return kind == Kind::aggregate; }
  bool isRange() const { return kind == Kind::call && text == "range"; }
  /// Whether matching this term against a value can bind its operands.
  bool isPattern() const {
    return kind == Kind::record || kind == Kind::branch || kind == Kind::cast;
  }
  /// For a literal of a body: whether it names a relation.
  bool isAtom() const { return kind == Kind::call && text != "match" && text != "contains"; }
};

/// A rule, or a fact if it has no body.
struct Clause {
  std::vector<Term> heads;
  std::optional<Term> body;
};

/// An attribute and its type, or an option and its value.
struct Pair {
  std::string name;
  std::string value;
  Location where;
};

/// A keyword, the relations it is about, and the pairs in its brackets.
struct Directive {
  enum class Kind : std::uint8_t { decl, input, output, printsize };

  Kind kind = Kind::decl;
  std::vector<std::string> relations;
  std::vector<Pair> pairs;
  Location where;
  // The qualifiers of a declaration:
  bool isInline = false;
  bool isEquivalence = false;
};

/// The fields of a record type, which has no name here, or of a branch of an algebraic type.
struct Branch {
  std::string name;
  std::vector<Pair> fields;
};

/// A .type directive. It declares a subtype, a record or algebraic type (with `branches`), or a
/// union. A union of one member is an alias.
struct TypeDeclaration {
  std::string name;
  bool isSubtype = false;
  std::vector<std::string> members;
  Location where;
  std::vector<Branch> branches = {};
};

/// A component's name with its parameters or arguments, as in Graph<number>.
struct ComponentType {
  std::string name;
  std::vector<std::string> arguments;
  Location where;
};

struct Instance {
  std::string name;
  ComponentType type;
};

struct Component;

/// A whole program, or the body of a component.
struct Program {
  std::vector<TypeDeclaration> types;
  std::vector<Directive> directives;
  std::vector<Clause> clauses;
  std::vector<Component> components;
  std::vector<Instance> instances;
  std::vector<Pair> overrides;
};

struct Component {
  ComponentType type;
  std::vector<ComponentType> bases;
  Program body;
};

}  // namespace joinsim::syntax
