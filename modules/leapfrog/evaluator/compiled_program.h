#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "modules/leapfrog/types/task.h"

namespace joinsim::leapfrog {

/// A range of whole pages of global memory.
struct Extent {
  NodeAddress first;
  std::uint64_t nodes = 0;

  friend bool operator==(const Extent&, const Extent&) = default;
};

/// A trie in global memory, laid out a level at a time from its root. An empty one takes no memory.
struct StoredTrie {
  Extent extent;
  std::vector<std::uint64_t> levelSizes;  ///< values on each level, headers not counted
  std::uint64_t spareNodes = 0;           ///< at the end of the extent, and known to be unused

  bool empty() const { return levelSizes.empty(); }
  std::uint64_t tuples() const { return empty() ? 0 : levelSizes.back(); }
  NodeAddress root() const { return empty() ? kNoSlice : extent.first; }
};

/// Where each level of a trie starts, counted from its root, and lastly where the trie ends.
inline std::vector<std::uint64_t> levelOffsets(const std::vector<std::uint64_t>& levelSizes) {
  std::vector<std::uint64_t> offsets{0};
  std::uint64_t headers = 1;  // one for each value of the level above
  for (const std::uint64_t values : levelSizes) {
    offsets.push_back(offsets.back() + headers + values);
    headers = values;
  }
  return offsets;
}

/// The trie that holds a relation in one order of its columns.
struct CompiledTrie {
  std::vector<unsigned> columns;
  StoredTrie facts;
};

struct CompiledRelation {
  /// The relation's tries. Results are sorted in the column order of the first. A relation that is
  /// streamed, that is, sent out without being stored, has none.
  std::vector<unsigned> tries;
};

/// The facts of a relation whose tries the evaluator has to build: rows of keys, two keys to a
/// node.
struct UnsortedFacts {
  unsigned relation = 0;
  Extent extent;
  std::uint64_t tuples = 0;
};

struct CompiledClause {
  unsigned trie = 0;
  bool negated = false;
  bool hasVariables = true;  ///< if not, it only asks whether its relation is empty
};

/// One join plan of a rule. A recursive rule has one for each clause that can read DELTA, the
/// tuples that the last iteration added.
struct CompiledRule {
  RuleShape shape;
  std::vector<CompiledClause> clauses;
  std::optional<unsigned> deltaClause;
  bool opensStratum = true;  ///< this plan runs in the first iteration, on whole relations
  unsigned head = 0;
  /// For each level of the head's first trie, or each column of a streamed head, the join level
  /// that gives its value.
  std::vector<unsigned> headLevels;
};

struct CompiledStratum {
  std::vector<unsigned> rules;
  std::vector<unsigned> storedRelations;
  bool isRecursive = false;
};

/// What the Evaluator runs. The facts are in global memory already.
struct CompiledProgram {
  std::vector<CompiledTrie> tries;
  std::vector<CompiledRelation> relations;
  std::vector<CompiledRule> rules;  ///< each at the index of its shape
  std::vector<CompiledStratum> strata;
  std::vector<UnsortedFacts> unsortedFacts;
  std::uint64_t imageNodes = 0;  ///< memory from here on is free
};

}  // namespace joinsim::leapfrog
