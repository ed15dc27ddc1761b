#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "platform/workload/datalog/syntax/syntax.h"
#include "platform/workload/relations/dictionary.h"

namespace joinsim {

/// The types of a program. Subtypes form a tree under each primitive type, record type and
/// algebraic type, and any type stands for some branches of one of these trees.
class TypeSystem {
 public:
  using Branches = std::set<std::string>;

  /// Adds the constructors of the record types and algebraic types to `constructors`.
  TypeSystem(const std::vector<syntax::TypeDeclaration>& declarations,
             std::vector<Constructor>& constructors);

  /// Resolves a type's name. For an unknown name, throws an InputError that points to `where`.
  const Branches& named(const std::string& name, const Location& where);
  ValueType rootOf(const Branches& type) const;
  std::string nameOf(ValueType type) const;

  /// The type for a record literal whose context names no record type.
  ValueType anonymousRecord(const std::vector<ValueType>& fields);
  /// The index of a record type's constructor. Nothing for any other type.
  std::optional<unsigned> constructorOf(ValueType type) const;
  unsigned constructorNamed(const std::string& branch, const Location& where) const;
  const Constructor& constructor(unsigned index) const { return constructors_[index]; }

  /// The values that are of both types. Empty if there are none.
  Branches common(const Branches& first, const Branches& second) const;
  bool isWithin(const Branches& inner, const Branches& outer) const;

 private:
  bool isWithin(std::string branch, const Branches& outer) const;
  Branches resolve(const syntax::TypeDeclaration& declaration);
  void addConstructors(const syntax::TypeDeclaration& declaration);

  std::vector<Constructor>& constructors_;
  std::map<std::string, ValueType> roots_;
  std::vector<std::string> compositeNames_;
  std::vector<unsigned> firstConstructors_;  ///< of each composite
  std::map<std::string, unsigned> branches_;
  std::map<std::vector<ValueType>, ValueType> anonymous_;
  std::map<std::string, const syntax::TypeDeclaration*> declared_;
  std::set<std::string> beingResolved_;
  std::map<std::string, Branches> resolved_;
  std::map<std::string, std::string> parents_;
};

}  // namespace joinsim
