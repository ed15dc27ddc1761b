#include <span>

#include <fmt/format.h>

#include "platform/workload/datalog/program.h"
#include "platform/workload/relations/value_text.h"

// Implements Program::textOf(), which turns checked rules back into Datalog text.

namespace joinsim {
namespace {

std::string textOfLeaf(const Instruction& leaf, Type type, const Rule& rule,
                       const Dictionary& dictionary) {
  if (leaf.op == Operator::variable) return rule.variables[leaf.operand];
  const std::string text = textOf(leaf.operand, type, dictionary);
  return type == Type::symbol ? '"' + text + '"' : text;
}

std::string textOfExpression(const Expression& expression, Type type, const Rule& rule,
                             const Dictionary& dictionary) {
  std::vector<std::string> stack;
  for (const Instruction& instruction : expression) {
    const Operator op = instruction.op;
    if (operandsOf(op) == 0) {
      stack.push_back(textOfLeaf(instruction, type, rule, dictionary));
    } else if (op == Operator::convert) {
      stack.back() = fmt::format("to_{}({})", nameOf(type), stack.back());
    } else if (operandsOf(op) == 1) {
      stack.back() = fmt::format("{}({})", nameOf(op), stack.back());
    } else {
      const std::string right = std::move(stack.back());
      stack.pop_back();
      std::string& left = stack.back();
      if (op >= Operator::minimum) {
        left = fmt::format("{}({}, {})", nameOf(op), left, right);
      } else {
        left = fmt::format("{} {} {}", left, nameOf(op), right);
        if (&instruction != &expression.back()) left = "(" + left + ")";
      }
    }
  }
  return stack.back();
}

std::string textOfCall(HostFunction function, const std::vector<std::string>& arguments,
                       const Dictionary& dictionary) {
  using Kind = HostFunction::Kind;
  const auto call = [&](std::string_view name) {
    return fmt::format("{}({})", name, fmt::join(arguments, ", "));
  };
  const std::string negation = function.detail != 0 ? "!" : "";
  // clang-format off
  switch (function.kind) {
    case Kind::concatenate: return call("cat");
    case Kind::length: return call("strlen");
    case Kind::substring: return call("substr");
    case Kind::format: return call("to_string");
    case Kind::parse: return "to_" + call(nameOf(static_cast<Type>(function.detail)));
    case Kind::least: return call("min");
    case Kind::greatest: return call("max");
    case Kind::match: return negation + call("match");
    case Kind::contains: return negation + call("contains");
    default: break;
  }
  // clang-format on
  if (function.kind == Kind::compare) {
    return fmt::format("{} {} {}", arguments[0], nameOf(static_cast<Comparison>(function.detail)),
                       arguments[1]);
  }
  const std::string& branch = dictionary.constructors[function.detail].branch;
  return branch.empty() ? fmt::format("[{}]", fmt::join(arguments, ", ")) : '$' + call(branch);
}

std::string textOfBody(const Scope& scope, const Rule& rule, const Program& program) {
  std::vector<std::string> body;
  const auto add = [&](const auto& literals) {
    for (const auto& literal : literals) body.push_back(program.textOf(rule, literal));
  };
  for (const unsigned atom : scope.atoms) body.push_back(program.textOf(rule, rule.body[atom]));
  add(scope.constraints);
  add(scope.functors);
  add(scope.ranges);
  add(scope.aggregates);
  return fmt::to_string(fmt::join(body, ", "));
}

}  // namespace

std::string Program::textOf(const Rule& rule, const Atom& atom) const {
  const Relation& relation = relations[atom.relation];
  std::vector<std::string> terms;
  for (const auto variable : std::span(atom.variables).first(relation.columns.size())) {
    terms.push_back(variable ? rule.variables[*variable] : "_");
  }
  return fmt::format("{}{}({})", atom.negated ? "!" : "", relation.name, fmt::join(terms, ", "));
}

std::string Program::textOf(const Rule& rule, const Constraint& constraint) const {
  const auto& [left, comparison, right, type] = constraint;
  return fmt::format("{} {} {}", textOfExpression(left, type, rule, dictionary), nameOf(comparison),
                     textOfExpression(right, type, rule, dictionary));
}

std::string Program::textOf(const Rule& rule, const Functor& functor) const {
  std::vector<std::string> arguments;
  for (const auto& [leaf, type] : functor.arguments) {
    arguments.push_back(leaf ? textOfLeaf(*leaf, type, rule, dictionary) : "_");
  }
  return (functor.result ? rule.variables[*functor.result] + " = " : "") +
         textOfCall(functor.function, arguments, dictionary);
}

std::string Program::textOf(const Rule& rule, const Enumeration& range) const {
  const Sequence& sequence = range.sequence;
  const auto text = [&](const Instruction& leaf) {
    return textOfLeaf(leaf, sequence.type, rule, dictionary);
  };
  return fmt::format("{} = range({}, {}{})", rule.variables[range.variable], text(sequence.from),
                     text(sequence.to), sequence.step ? ", " + text(*sequence.step) : "");
}

std::string Program::textOf(const Rule& rule, const Aggregate& aggregate) const {
  const auto& [reduction, type, target] = aggregate.fold;
  return fmt::format("{} = {} {}: {{ {} }}", rule.variables[aggregate.result], nameOf(reduction),
                     target.empty() ? "" : textOfExpression(target, type, rule, dictionary) + " ",
                     textOfBody(aggregate, rule, *this));
}

std::string Program::textOf(const Rule& rule) const {
  const Atom head{rule.head, {rule.headVariables.begin(), rule.headVariables.end()}};
  return fmt::format("{} :- {}.", textOf(rule, head), textOfBody(rule, rule, *this));
}

}  // namespace joinsim
