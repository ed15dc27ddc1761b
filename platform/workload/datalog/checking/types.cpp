#include "platform/workload/datalog/checking/types.h"

#include <algorithm>
#include <array>

#include "platform/support/wording.h"
#include "platform/workload/datalog/syntax/precedence.h"

namespace joinsim {
namespace {

constexpr std::array kPrimitives{Type::number, Type::unsignedNumber, Type::symbol,
                                 Type::floatingPoint};

}  // namespace

TypeSystem::TypeSystem(const std::vector<syntax::TypeDeclaration>& declarations,
                       std::vector<Constructor>& constructors)
    : constructors_(constructors) {
  for (const Type primitive : kPrimitives) {
    const std::string name(joinsim::nameOf(primitive));
    resolved_[name] = {name};
    roots_[name] = {primitive};
  }
  for (const syntax::TypeDeclaration& type : declarations) {
    if (resolved_.contains(type.name) || !declared_.emplace(type.name, &type).second) {
      throw InputError(type.where, "type " + inQuotes(type.name) + " is declared twice");
    }
    if (type.branches.empty()) continue;
    resolved_[type.name] = {type.name};
    roots_[type.name] = {Type::record, static_cast<unsigned>(compositeNames_.size())};
    compositeNames_.push_back(type.name);
  }
  for (const syntax::TypeDeclaration& type : declarations) named(type.name, type.where);
  for (const syntax::TypeDeclaration& type : declarations) {
    if (!type.branches.empty()) addConstructors(type);
  }
}

void TypeSystem::addConstructors(const syntax::TypeDeclaration& declaration) {
  firstConstructors_.push_back(static_cast<unsigned>(constructors_.size()));
  for (const auto& [name, fields] : declaration.branches) {
    if (!name.empty() && !branches_.emplace(name, constructors_.size()).second) {
      throw InputError(declaration.where, "branch " + inQuotes(name) + " is declared twice");
    }
    Constructor constructor{name, roots_[declaration.name].composite, {}};
    for (const syntax::Pair& field : fields) {
      constructor.fields.push_back(rootOf(named(field.value, field.where)));
    }
    constructors_.push_back(std::move(constructor));
  }
}

ValueType TypeSystem::anonymousRecord(const std::vector<ValueType>& fields) {
  const auto composite = static_cast<unsigned>(compositeNames_.size());
  const auto [entry, isNew] = anonymous_.emplace(fields, ValueType{Type::record, composite});
  if (isNew) {
    compositeNames_.push_back("record of " + counted(fields.size(), "field"));
    firstConstructors_.push_back(static_cast<unsigned>(constructors_.size()));
    constructors_.push_back({{}, composite, fields});
  }
  return entry->second;
}

std::optional<unsigned> TypeSystem::constructorOf(ValueType type) const {
  if (type.kind != Type::record) return std::nullopt;
  const unsigned first = firstConstructors_[type.composite];
  return constructors_[first].branch.empty() ? std::optional(first) : std::nullopt;
}

unsigned TypeSystem::constructorNamed(const std::string& branch, const Location& where) const {
  if (branches_.contains(branch)) return branches_.at(branch);
  std::vector<std::string> names;
  for (const auto& [name, index] : branches_) names.push_back(name);
  throw InputError(where,
                   "branch " + inQuotes(branch) + " is not declared" + suggestion(branch, names));
}

std::string TypeSystem::nameOf(ValueType type) const {
  return type.kind == Type::record ? compositeNames_[type.composite]
                                   : std::string(joinsim::nameOf(type.kind));
}

const TypeSystem::Branches& TypeSystem::named(const std::string& name, const Location& where) {
  if (const auto known = resolved_.find(name); known != resolved_.end()) return known->second;
  if (!declared_.contains(name)) {
    std::vector<std::string> names;
    for (const auto& [known, branches] : resolved_) names.push_back(known);
    throw InputError(where,
                     "type " + inQuotes(name) + " is not declared" + suggestion(name, names));
  }
  if (!beingResolved_.insert(name).second || beingResolved_.size() > kDeepestTerm) {
    throw InputError(where, "type " + inQuotes(name) + " is defined through itself, or too deeply");
  }
  resolved_[name] = resolve(*declared_[name]);
  beingResolved_.erase(name);
  return resolved_[name];
}

TypeSystem::Branches TypeSystem::resolve(const syntax::TypeDeclaration& declaration) {
  Branches all;
  for (const std::string& name : declaration.members) {
    const Branches& member = named(name, declaration.where);
    if (!all.empty() && rootOf(all) != rootOf(member)) {
      throw InputError(declaration.where, "the members of a union must be of one primitive type");
    }
    all.insert(member.begin(), member.end());
  }
  if (!declaration.isSubtype) return all;
  if (all.size() > 1) throw InputError(declaration.where, "a union cannot have subtypes");
  parents_[declaration.name] = *all.begin();
  return {declaration.name};
}

ValueType TypeSystem::rootOf(const Branches& type) const {
  const std::string* name = &*type.begin();
  while (parents_.contains(*name)) name = &parents_.at(*name);
  return roots_.at(*name);
}

TypeSystem::Branches TypeSystem::common(const Branches& first, const Branches& second) const {
  Branches both;
  for (const std::string& branch : first) {
    if (isWithin(branch, second)) both.insert(branch);
  }
  for (const std::string& branch : second) {
    if (isWithin(branch, first)) both.insert(branch);
  }
  return both;
}

bool TypeSystem::isWithin(const Branches& inner, const Branches& outer) const {
  return std::ranges::all_of(inner,
                             [&](const std::string& branch) { return isWithin(branch, outer); });
}

bool TypeSystem::isWithin(std::string branch, const Branches& outer) const {
  while (!outer.contains(branch)) {
    if (!parents_.contains(branch)) return false;
    branch = parents_.at(branch);
  }
  return true;
}

}  // namespace joinsim
