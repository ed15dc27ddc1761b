#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/support/named_file.h"
#include "platform/workload/datalog/rule.h"
#include "platform/workload/relations/dictionary.h"
#include "platform/workload/relations/fact_format.h"
#include "platform/workload/relations/tuples.h"

namespace joinsim {

/// An .input or .output directive.
struct RelationFile {
  std::string filename;
  FactFormat format;
  Location where;
  bool isStandardStream = false;  ///< in place of the file
};

struct Relation {
  std::string name;
  Columns columns;
  Tuples facts;  ///< those of the program's text, and those of its file once that is read
  std::vector<RelationFile> inputs;
  std::vector<RelationFile> outputs;
  bool printSize = false;
  bool isInlined = false;  ///< so that it is never derived

  bool isReported() const { return printSize || !outputs.empty(); }
};

/// Relations that are derived together.
struct Stratum {
  std::vector<unsigned> relations;
  std::vector<unsigned> rules;
  bool isRecursive = false;

  bool derives(unsigned relation) const { return std::ranges::count(relations, relation) > 0; }
};

/// A checked program, whose names have become indices.
struct Program {
  std::vector<Relation> relations;
  std::vector<Rule> rules;
  std::vector<Stratum> strata;
  /// If relations were inlined, and the program is sound without that too.
  std::optional<std::vector<Rule>> rulesWithoutInlining;
  Dictionary dictionary;
  std::vector<std::filesystem::path> filesRead;
  std::vector<std::string> notes;  ///< on what its text says in vain

  /// Refuses to write over one of filesRead.
  void requireNotRead(const NamedFile& output) const;

  /// The index of a relation. Refuses an unknown name, as said at `where`.
  unsigned relationNamed(std::string_view name, const Location& where) const;

  /// Whether a rule needs the host, which may then add to a copy of the dictionary.
  bool callsHost() const;
  bool isDerived(unsigned relation) const;
  /// Whether a relation need not be stored: nothing reads it, and no tuple can be derived twice,
  /// because it has no facts and one rule, which keeps all its variables.
  bool isStreamed(unsigned relation) const;
  /// Whether it is streamed, and its size is all that is wanted.
  bool isOnlyCounted(unsigned relation) const {
    return isStreamed(relation) && relations[relation].printSize &&
           relations[relation].outputs.empty();
  }

  /// Goes back to rulesWithoutInlining, which are narrower. Returns whether there are any.
  bool undoInlining();

  /// Renumbers the symbols in their order, so that they compare as their values do.
  void sortSymbols();

  /// A rule, or a part of one, as a program would write it.
  std::string textOf(const Rule& rule) const;
  std::string textOf(const Rule& rule, const Atom& atom) const;
  std::string textOf(const Rule& rule, const Constraint& constraint) const;
  std::string textOf(const Rule& rule, const Functor& functor) const;
  std::string textOf(const Rule& rule, const Enumeration& range) const;
  std::string textOf(const Rule& rule, const Aggregate& aggregate) const;
};

/// The note that goes with undoInlining().
inline std::string withoutInlining(const InputError& obstacle) {
  return std::string("no relation is inlined, or else: ") + obstacle.what();
}

}  // namespace joinsim
