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
  Tuples facts;  ///< from the program's text, and from its file once that is read
  std::vector<RelationFile> inputs;
  std::vector<RelationFile> outputs;
  bool printSize = false;
  bool isInlined = false;  ///< if so, it is never derived

  bool isReported() const { return printSize || !outputs.empty(); }
};

/// A group of relations that are derived together. Each stratum is complete before the next starts.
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
  /// The rules before inlining. Set if relations were inlined, and the program is valid without
  /// inlining too.
  std::optional<std::vector<Rule>> rulesWithoutInlining;
  Dictionary dictionary;
  std::vector<std::filesystem::path> filesRead;
  std::vector<std::string> notes;  ///< for the user, on parts of the text that have no effect

  /// Throws InputError if `output` is one of filesRead.
  void requireNotRead(const NamedFile& output) const;

  /// The index of a relation. For an unknown name, throws an InputError that points to `where`.
  unsigned relationNamed(std::string_view name, const Location& where) const;

  /// Whether any rule makes host calls. The host may then add to a copy of the dictionary.
  bool callsHost() const;
  bool isDerived(unsigned relation) const;
  /// Whether a relation need not be stored: nothing reads it, and no tuple can be derived twice,
  /// because it has no facts and one rule, which keeps all its variables.
  bool isStreamed(unsigned relation) const;
  /// Whether a relation is streamed, and only its size is wanted.
  bool isOnlyCounted(unsigned relation) const {
    return isStreamed(relation) && relations[relation].printSize &&
           relations[relation].outputs.empty();
  }

  /// Switches to rulesWithoutInlining, which need narrower hardware. Returns false if they are not
  /// set.
  bool undoInlining();

  /// Renumbers the symbols in sorted order, so that comparing their numbers compares their text.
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
  return std::string("no relation is inlined, because inlining fails: ") + obstacle.what();
}

}  // namespace joinsim
