#include "platform/workload/datalog/checking/subtypes.h"

#include <map>
#include <utility>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

using syntax::Term;

class SubtypeChecker {
 public:
  SubtypeChecker(const syntax::Rule& rule, const DeclaredTypes& types, const Program& program)
      : rule_(rule), types_(types), program_(program) {}

  void check() {
    for (const Term& literal : rule_.body.operands) {
      if (!literal.isAtom()) continue;
      auto type = types_.ofColumns[relationOf(literal, program_)].begin();
      for (const Term& argument : literal.operands) {
        if (argument.isVariable()) narrow(argument.text, *type);
        ++type;
      }
    }
    shareTypesOfEqualVariables();
    const Term& head = rule_.head;
    auto wanted = types_.ofColumns[relationOf(head, program_)].begin();
    for (const Term& argument : head.operands) {
      const auto declared = argument.isVariable() ? allowed_.find(argument.text) : allowed_.end();
      if (declared != allowed_.end() && !types_.system.isWithin(declared->second, *wanted)) {
        throw InputError(head.where,
                         fmt::format("type error: {} is of type {}, but {} takes {} there",
                                     inQuotes(argument.text), fmt::join(declared->second, " | "),
                                     head.text, fmt::join(*wanted, " | ")));
      }
      ++wanted;
    }
  }

 private:
  /// Returns whether the variable's type has changed.
  bool narrow(const std::string& variable, const TypeSystem::Branches& type) {
    const auto [entry, isNew] = allowed_.emplace(variable, type);
    const TypeSystem::Branches common = isNew ? type : types_.system.common(entry->second, type);
    if (common.empty()) {
      throw InputError(
          rule_.head.where,
          fmt::format("type error: {} is used both as {} and as {}", inQuotes(variable),
                      fmt::join(entry->second, " | "), fmt::join(type, " | ")));
    }
    return std::exchange(entry->second, common) != common || isNew;
  }

  void shareTypesOfEqualVariables() {
    for (bool progress = true; std::exchange(progress, false);) {
      for (const Term& literal : rule_.body.operands) {
        if (!literal.isOperation("=")) continue;
        const Term& left = literal.operands.front();
        const Term& right = literal.operands.back();
        if (!left.isVariable() || !right.isVariable()) continue;
        for (const auto& [from, to] : {std::pair(&left, &right), {&right, &left}}) {
          const auto known = allowed_.find(from->text);
          if (known != allowed_.end() && narrow(to->text, known->second)) progress = true;
        }
      }
    }
  }

  const syntax::Rule& rule_;
  const DeclaredTypes& types_;
  const Program& program_;
  std::map<std::string, TypeSystem::Branches> allowed_;
};

}  // namespace

void checkSubtypes(const syntax::Rule& rule, const DeclaredTypes& types, const Program& program) {
  SubtypeChecker(rule, types, program).check();
}

}  // namespace joinsim
