#include "platform/workload/datalog/checking/type_inference.h"

#include <algorithm>
#include <list>
#include <map>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/datalog/checking/signatures.h"

namespace joinsim {
namespace {

using syntax::Term;
using Kind = Term::Kind;
using MaybeType = std::optional<ValueType>;

bool appliesTo(Operator op, Type type) {
  using enum Operator;
  if (type == Type::floatingPoint) {
    return op == negate || (op >= add && op <= power && op != modulo);
  }
  if (type == Type::symbol) return op == add;
  return type == Type::number || (type == Type::unsignedNumber && op != negate);
}

class TypeInference {
 public:
  TypeInference(TypeSystem& types, const Program& program) : types_(types), program_(program) {}

  void infer(syntax::Rule& rule) {
    gatherBody(rule.body);
    gatherAtom(rule.head);
    // Columns go first, so that an error blames the use that contradicts a declared type.
    ties_.splice(ties_.begin(), columns_);
    while (!ties_.empty()) {
      if (ties_.remove_if([this](const Tie& tie) { return settles(tie); }) == 0) guess();
    }
  }

 private:
  /// A group of terms that must have the same type.
  struct Tie {
    std::vector<Term*> terms;
    MaybeType type = {};
    MaybeType likely = {};  ///< the fallback, if nothing determines the type
  };

  void tie(Tie added) {
    const std::vector<Term*> terms = added.terms;
    ties_.push_back(std::move(added));
    for (Term* term : terms) gatherWithin(*term);
  }

  void gatherAtom(Term& atom) {
    auto column = program_.relations[relationOf(atom, program_)].columns.begin();
    for (Term& argument : atom.operands) {
      columns_.push_back({{&argument}, column++->valueType()});
      gatherWithin(argument);
    }
  }

  void gatherBody(Term& body) {
    for (Term& negatable : body.operands) {
      Term& literal = positiveOf(negatable);
      if (literal.isAtom()) {
        gatherAtom(literal);
      } else if (literal.kind == Kind::call) {
        gatherCall(literal);
      } else if (literal.kind == Kind::typing) {
        tie({{literal.operands.data()}, typeNamedBy(literal)});
      } else if (literal.kind == Kind::operation && comparisonNamed(literal.text)) {
        tie({{&literal.operands.front(), &literal.operands.back()}});
      } else if (literal.kind != Kind::truth) {
        throw InputError(literal.where, "syntax error: expected an atom or a comparison, found " +
                                            inQuotes(literal.text));
      }
    }
  }

  /// Finds the places below a term whose types do not follow from its own.
  void gatherWithin(Term& term) {
    if (term.kind == Kind::call) {
      if (signatureOf(term).isTest()) refuseAsValue(term);
      return gatherCall(term);
    }
    if (term.kind == Kind::cast) return tie({{term.operands.data()}, {}, typeNamedBy(term)});
    for (Term& operand : term.operands) {
      if (term.isAggregate() && &operand == term.operands.data()) {
        gatherBody(operand);
      } else if (term.isAggregate() && term.text == "mean") {
        tie({{&operand}, {}, ValueType{Type::floatingPoint}});
      } else {
        gatherWithin(operand);
      }
    }
  }

  void gatherCall(Term& call) {
    const Signature& signature = signatureOf(call);
    for (std::size_t index = 0; index < call.operands.size(); ++index) {
      Term& argument = call.operands[index];
      if (signature.form == Signature::Form::uniform) {
        gatherWithin(argument);
      } else if (signature.form == Signature::Form::conversion) {
        tie({{&argument}});
      } else {
        tie({{&argument}, ValueType{signature.typeOf(index)}});
      }
    }
  }

  ValueType typeNamedBy(const Term& term) {
    return types_.rootOf(types_.named(term.text, term.where));
  }

  bool settles(const Tie& tie) {
    MaybeType type = tie.type;
    for (const Term* term : tie.terms) type = type ? type : evidentType(*term);
    if (!type) return false;
    for (Term* term : tie.terms) impose(*term, *type);
    return true;
  }

  // Guesses the type of one unsettled tie. A record literal goes last, since the types of its
  // fields may still be inferred.
  void guess() {
    const auto recordOf = [](const Tie& tie) {
      const auto found = std::ranges::find(tie.terms, Kind::record, &Term::kind);
      return found != tie.terms.end() ? *found : nullptr;
    };
    const auto isOfVariables = [](const Tie& tie) {
      return std::ranges::all_of(tie.terms, &Term::isVariable);
    };
    Tie& tie = *std::ranges::min_element(ties_, {}, [&](const Tie& each) {
      return std::tuple(!each.likely, isOfVariables(each), recordOf(each) != nullptr);
    });
    if (tie.likely) {
      tie.type = tie.likely;
    } else {
      const Term* record = recordOf(tie);
      const auto nil = std::ranges::find(tie.terms, Kind::nil, &Term::kind);
      tie.type = guessedType(record != nullptr        ? *record
                             : nil != tie.terms.end() ? **nil
                                                      : *tie.terms.front());
    }
  }

  ValueType guessedType(const Term& term) {
    if (term.kind != Kind::record && term.kind != Kind::nil) {
      return evidentType(term).value_or(ValueType());
    }
    std::vector<ValueType> fields;
    for (const Term& field : term.operands) fields.push_back(guessedType(field));
    return types_.anonymousRecord(fields);
  }

  /// The type that a term has wherever it stands, if any.
  MaybeType ownType(const Term& term) {
    if (term.kind == Kind::string) return ValueType{Type::symbol};
    if (term.kind == Kind::cast) return typeNamedBy(term);
    if (term.kind == Kind::branch) {
      const unsigned index = types_.constructorNamed(term.text, term.where);
      return ValueType{Type::record, types_.constructor(index).composite};
    }
    if (term.kind == Kind::call) {
      const auto result = signatureOf(term).result;
      return result ? MaybeType(ValueType{*result}) : std::nullopt;
    }
    const bool isNumber = term.kind == Kind::number;
    if (isNumber && term.text.ends_with('u')) return ValueType{Type::unsignedNumber};
    if (isNumber ? term.text.find('.') != std::string::npos
                 : term.isAggregate() && term.text == "mean") {
      return ValueType{Type::floatingPoint};
    }
    return term.isAggregate() && term.text == "count" ? MaybeType(ValueType()) : std::nullopt;
  }

  MaybeType evidentType(const Term& term) {
    if (term.isVariable()) {
      const auto known = variables_.find(term.text);
      return known != variables_.end() ? MaybeType(known->second) : std::nullopt;
    }
    MaybeType type = ownType(term);
    if (type || term.kind == Kind::record) return type;
    if (term.isAggregate()) return evidentType(term.operands.back());
    for (const Term& operand : term.operands) type = type ? type : evidentType(operand);
    return type;
  }

  void impose(Term& term, ValueType type) {
    term.type = type;
    const MaybeType own = ownType(term);
    require(!own || own == type, term);
    if (term.isVariable()) return useAs(term, type);
    if (term.kind == Kind::record || term.kind == Kind::branch) return imposeOnFields(term);
    if (own || term.kind == Kind::wildcard) return;
    if (term.kind == Kind::nil) return require(types_.constructorOf(type).has_value(), term);
    if (term.kind == Kind::operation || term.kind == Kind::truth) {
      const auto op = operatorNamed(term.text, static_cast<unsigned>(term.operands.size()));
      if (!op) refuseAsValue(term);
      const bool isSign = op == Operator::negate && term.operands[0].kind == Kind::number;
      require(isSign || appliesTo(*op, type.kind), term);
    } else {
      const bool takesSymbols = term.kind == Kind::call && !term.isRange();
      require(type.isNumeric() || (takesSymbols && type.kind == Type::symbol), term);
    }
    if (term.isAggregate()) return impose(term.operands.back(), type);
    for (Term& operand : term.operands) impose(operand, type);
  }

  void imposeOnFields(Term& record) {
    const auto index = record.kind == Kind::branch
                           ? types_.constructorNamed(record.text, record.where)
                           : types_.constructorOf(record.type);
    require(index.has_value(), record);
    const std::vector<ValueType>& fields = types_.constructor(*index).fields;
    if (fields.size() != record.operands.size()) {
      throw InputError(
          record.where,
          fmt::format("type error: {} has {}, but is given {}",
                      record.kind == Kind::branch ? record.text : types_.nameOf(record.type),
                      counted(fields.size(), "field"), record.operands.size()));
    }
    for (std::size_t field = 0; field < fields.size(); ++field) {
      impose(record.operands[field], fields[field]);
    }
  }

  void useAs(const Term& variable, ValueType type) {
    const ValueType known = variables_.emplace(variable.text, type).first->second;
    if (known == type) return;
    throw InputError(variable.where,
                     fmt::format("type error: {} is used both as {} and as {}; declare the same "
                                 "type for each column that it stands in, in the head too",
                                 inQuotes(syntax::FreshNames::asWritten(variable.text)),
                                 types_.nameOf(known), types_.nameOf(type)));
  }

  void require(bool fits, const Term& term) const {
    if (fits) return;
    throw InputError(term.where,
                     fmt::format("type error: {} {} type {}", inQuotes(term.text),
                                 term.kind == Kind::operation ? "does not apply to" : "is not of",
                                 types_.nameOf(term.type)));
  }

  [[noreturn]] static void refuseAsValue(const Term& term) {
    throw InputError(term.where, "expected a value, found " + inQuotes(term.text));
  }

  TypeSystem& types_;
  const Program& program_;
  std::list<Tie> columns_;
  std::list<Tie> ties_;
  std::map<std::string, ValueType> variables_;
};

}  // namespace

void inferTypes(syntax::Rule& rule, TypeSystem& types, const Program& program) {
  TypeInference(types, program).infer(rule);
}

}  // namespace joinsim
