#include "platform/workload/datalog/syntax/parser.h"

#include <algorithm>
#include <span>
#include <sstream>
#include <string_view>

#include <tao/pegtl/contrib/parse_tree.hpp>

#include "platform/support/wording.h"
#include "platform/workload/datalog/syntax/grammar.h"
#include "platform/workload/datalog/syntax/precedence.h"

namespace joinsim {
namespace {

namespace peg = tao::pegtl;
using ParseNode = peg::parse_tree::node;
using Nodes = std::span<const std::unique_ptr<ParseNode>>;

template <class Rule>
using KeptInTree = peg::parse_tree::selector<
    Rule,
    peg::parse_tree::store_content::on<
        grammar::Name, grammar::DottedName, grammar::Wildcard, grammar::Number, grammar::String,
        grammar::Attribute, grammar::Option, grammar::FileQualifier, grammar::Decl, grammar::Input,
        grammar::Output, grammar::PrintSize, grammar::Type, grammar::NumberType, grammar::Subtype,
        grammar::Union, grammar::Pragma, grammar::Prefix, grammar::Arithmetic, grammar::Connective,
        grammar::Call, grammar::Argument, grammar::Formula, grammar::Heads, grammar::Clause,
        grammar::Address, grammar::KeptQualifier, grammar::RecordType, grammar::BranchType,
        grammar::AlgebraicType, grammar::Record, grammar::Branch, grammar::Cast, grammar::Reduction,
        grammar::Aggregate, grammar::ComponentType, grammar::Component, grammar::Instance,
        grammar::Override>>;

template <class Rule>
struct Action {};

template <>
struct Action<grammar::OtherDirective> {
  template <class Input>
  static void apply(const Input& input, unsigned /*depth*/) {
    const std::string name = input.string();
    std::string cause = "the directive " + inQuotes(name) + " is not supported";
    if (name == ".functor") {
      cause = "user-defined functors are not supported";
    } else if (name.front() == '#' || name == ".include" || name == ".once") {
      cause = inQuotes(name) + " must be the first word of its line";
    } else {
      cause += suggestion(name, {".decl", ".type", ".input", ".output", ".printsize", ".comp",
                                 ".init", ".override", ".include"});
    }
    throw grammar::Failure{input.begin(), cause, false};
  }
};

template <>
struct Action<grammar::Enter> {
  template <class Input>
  static void apply(const Input& input, unsigned& depth) {
    if (++depth <= kDeepestTerm) return;
    throw grammar::Failure{
        input.begin(), "nested too deeply: the limit is " + std::to_string(kDeepestTerm), false};
  }
};

template <>
struct Action<grammar::Leave> {
  static void apply0(unsigned& depth) { --depth; }
};

class TreeReader {
 public:
  explicit TreeReader(const SourceText& source) : source_(source) {}

  syntax::Program program(Nodes statements) const {
    syntax::Program program;
    for (const auto& statement : statements) {
      if (statement->is_type<grammar::Clause>()) {
        program.clauses.push_back(clause(*statement));
      } else if (statement->is_type<grammar::Type>() || statement->is_type<grammar::NumberType>()) {
        program.types.push_back(type(*statement));
      } else if (statement->is_type<grammar::Pragma>()) {
        requireHint(*statement);
      } else if (statement->is_type<grammar::Component>()) {
        program.components.push_back(component(statement->children));
      } else if (statement->is_type<grammar::Instance>()) {
        program.instances.push_back(
            {statement->children[0]->string(), componentType(*statement->children[1])});
      } else if (statement->is_type<grammar::Override>()) {
        program.overrides.push_back({statement->children[0]->string(), {}, where(*statement)});
      } else {
        addDirective(*statement, program.directives);
      }
    }
    return program;
  }

 private:
  Location where(const ParseNode& node) const { return source_.locate(node.begin().line - 1); }

  syntax::ComponentType componentType(const ParseNode& node) const {
    syntax::ComponentType type{node.children.front()->string(), {}, where(node)};
    for (const auto& argument : Nodes(node.children).subspan(1)) {
      type.arguments.push_back(argument->string());
    }
    return type;
  }

  syntax::Component component(Nodes parts) const {
    syntax::Component component{componentType(*parts.front()), {}, {}};
    for (parts = parts.subspan(1); !parts.empty() && parts[0]->is_type<grammar::ComponentType>();
         parts = parts.subspan(1)) {
      component.bases.push_back(componentType(*parts.front()));
    }
    component.body = program(parts);
    return component;
  }

  syntax::Pair pair(const ParseNode& node) const {
    return {node.children[0]->string(), term(*node.children[1]).text, where(node)};
  }

  syntax::Branch branch(std::string name, Nodes fields) const {
    syntax::Branch branch{std::move(name), {}};
    for (const auto& field : fields) branch.fields.push_back(pair(*field));
    return branch;
  }

  void requireHint(const ParseNode& pragma) const {
    const std::string key = unescaped(*pragma.children.front());
    if (key == "fact-dir" || key == "output-dir" || key == "macro") {
      throw InputError(where(pragma), "the pragma " + inQuotes(key) + " is not supported");
    }
  }

  // A type without a definition is Soufflé's older way to write a subtype.
  syntax::TypeDeclaration type(const ParseNode& node) const {
    syntax::TypeDeclaration type{node.children.front()->string(), true, {}, where(node)};
    if (node.children.size() == 1) {
      type.members = {node.is_type<grammar::NumberType>() ? "number" : "symbol"};
      return type;
    }
    const ParseNode& definition = *node.children.back();
    type.isSubtype = definition.is_type<grammar::Subtype>();
    if (definition.is_type<grammar::RecordType>()) {
      type.branches = {branch({}, definition.children)};
      return type;
    }
    for (const auto& part : definition.children) {
      if (part->is_type<grammar::BranchType>()) {
        type.branches.push_back(
            branch(part->children.front()->string(), Nodes(part->children).subspan(1)));
      } else {
        type.members.push_back(part->string());
      }
    }
    return type;
  }

  void addDirective(const ParseNode& node, std::vector<syntax::Directive>& directives) const {
    const auto kindOf = [](std::string_view text) {
      using Kind = syntax::Directive::Kind;
      if (text.starts_with("input")) return Kind::input;
      if (text.starts_with("output")) return Kind::output;
      return text.starts_with("printsize") ? Kind::printsize : Kind::decl;
    };
    syntax::Directive directive{kindOf(node.string_view().substr(1)), {}, {}, where(node)};
    for (const auto& child : node.children) {
      if (child->is_type<grammar::DottedName>()) {
        directive.relations.push_back(child->string());
      } else if (child->is_type<grammar::FileQualifier>()) {
        directives.push_back(
            {kindOf(child->string_view()), directive.relations, {}, where(*child)});
      } else if (child->is_type<grammar::KeptQualifier>()) {
        (child->string_view() == "inline" ? directive.isInline : directive.isEquivalence) = true;
      } else {
        directive.pairs.push_back(pair(*child));
      }
    }
    directives.push_back(std::move(directive));
  }

  syntax::Clause clause(const ParseNode& node) const {
    syntax::Clause clause{terms(node.children.front()->children), {}};
    if (node.children.size() > 1) clause.body = term(*node.children.back());
    return clause;
  }

  std::vector<syntax::Term> terms(Nodes nodes) const {
    std::vector<syntax::Term> terms;
    for (const auto& node : nodes) terms.push_back(term(*node));
    return terms;
  }

  syntax::Term term(const ParseNode& node) const {
    using Kind = syntax::Term::Kind;
    if (node.is_type<grammar::Argument>() || node.is_type<grammar::Formula>()) {
      return applyPrecedence(terms(node.children));
    }
    const Nodes parts = node.children;
    if (node.is_type<grammar::Call>() || node.is_type<grammar::Branch>()) {
      return {node.is_type<grammar::Call>() ? Kind::call : Kind::branch, parts.front()->string(),
              terms(parts.subspan(1)), where(node)};
    }
    if (node.is_type<grammar::Record>()) return {Kind::record, "[...]", terms(parts), where(node)};
    if (node.is_type<grammar::Cast>()) {
      return {Kind::cast, parts.back()->string(), terms(parts.first(1)), where(node)};
    }
    if (node.is_type<grammar::Aggregate>()) return aggregate(node);
    if (node.is_type<grammar::Address>()) return {Kind::number, address(node), {}, where(node)};
    if (node.is_type<grammar::String>()) return {Kind::string, unescaped(node), {}, where(node)};
    Kind kind = Kind::operation;
    if (node.is_type<grammar::Number>()) kind = Kind::number;
    if (node.is_type<grammar::Wildcard>()) kind = Kind::wildcard;
    if (node.is_type<grammar::Name>() || node.is_type<grammar::DottedName>()) kind = Kind::variable;
    if (node.string_view() == "true" || node.string_view() == "false") kind = Kind::truth;
    if (node.string_view() == "nil") kind = Kind::nil;
    return {kind, node.string(), {}, where(node)};
  }

  syntax::Term aggregate(const ParseNode& node) const {
    syntax::Term term{syntax::Term::Kind::aggregate, node.children.front()->string(),
                      terms(Nodes(node.children).subspan(1)), where(node)};
    std::ranges::reverse(term.operands);
    if ((term.text == "count") != (term.operands.size() == 1)) {
      throw InputError(term.where, "syntax error: write 'count : {...}', or 'sum x : {...}'");
    }
    return term;
  }

  // Soufflé reads 10.0.0.1 as a signed number.
  std::string address(const ParseNode& node) const {
    std::uint32_t bits = 0;
    std::istringstream bytes(node.string());
    for (unsigned byte = 0; bytes >> byte; bytes.ignore()) {
      if (byte > 255) throw InputError(where(node), "each part of an address goes up to 255");
      bits = bits << 8 | byte;
    }
    return std::to_string(static_cast<std::int32_t>(bits));
  }

  std::string unescaped(const ParseNode& node) const {
    constexpr std::string_view kEscapes = "\"'\\abfnrtv";
    constexpr std::string_view kMeanings = "\"'\\\a\b\f\n\r\t\v";
    const std::string_view literal = node.string_view();
    std::string text;
    for (std::size_t index = 1; index + 1 < literal.size(); ++index) {
      if (literal[index] != '\\') {
        text += literal[index];
      } else if (const auto escape = kEscapes.find(literal[++index]); escape < kEscapes.size()) {
        text += kMeanings[escape];
      } else {
        throw InputError(where(node), "unknown escape " + inQuotes(literal.substr(index - 1, 2)));
      }
    }
    return text;
  }

  const SourceText& source_;
};

InputError describe(const grammar::Failure& failure, const SourceText& source) {
  const std::string_view text = source.text;
  const auto offset = static_cast<std::size_t>(failure.at - text.data());
  std::string_view before = text.substr(0, offset);
  std::string cause = failure.cause;
  if (failure.unexpected) {
    const std::string_view rest = text.substr(offset);
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n"));
    const std::string found = rest.empty()   ? "the end of the program"
                              : word.empty() ? "the end of the line"
                                             : inQuotes(word);
    cause = "syntax error: expected " + cause + ", found " + found;
    // Report a missing token after the last text before it, which may be several lines up.
    if (rest.empty() || failure.cause.ends_with("'")) {
      before = before.substr(0, before.find_last_not_of(" \t\n") + 1);
    }
  }
  return {source.locate(static_cast<std::size_t>(std::ranges::count(before, '\n'))), cause};
}

}  // namespace

syntax::Program parseProgram(const SourceText& source) {
  try {
    peg::memory_input input(source.text, source.start.source);
    unsigned depth = 0;
    const auto root = peg::parse_tree::parse<grammar::Program, KeptInTree, Action>(input, depth);
    return TreeReader(source).program(root->children);
  } catch (const grammar::Failure& failure) {
    throw describe(failure, source);
  }
}

}  // namespace joinsim
