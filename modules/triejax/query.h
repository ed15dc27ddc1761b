#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "modules/base/expression.h"

namespace joinsim::triejax {

/// The values from `index` up to `end` of one array of a trie (the paper's Figure 6).
struct ArrayRange {
  std::uint64_t array = 0;  ///< its address
  std::uint32_t index = 0;
  std::uint32_t end = 0;

  bool empty() const { return index == end; }
  std::uint64_t addressOf(std::uint32_t place) const {
    return array + std::uint64_t{place} * sizeof(Value);
  }
};

/// The trie level that holds one atom's values for one variable.
struct Column {
  /// The trie level above: the same atom's column at its previous variable.
  struct Parent {
    unsigned level = 0;
    unsigned column = 0;
    std::uint64_t childRanges = 0;  ///< the address of the parent level's array of child ranges
  };

  ArrayRange values;  ///< the whole array
  std::optional<Parent> parent = {};
};

struct Variable {
  std::vector<Column> columns;
  /// Whether the result cache keeps this variable's matches. If so, `key` lists the variables that
  /// they depend on, and an entry also keeps each match's index in `columnsWithChildren`.
  bool isCached = false;
  std::vector<unsigned> key = {};
  std::vector<unsigned> columnsWithChildren = {};
};

/// What Cupid's read-only store holds: the variables in the order in which they are joined.
using Query = std::vector<Variable>;

/// Where a thread begins: the values of the variables that are already bound, and the range of each
/// column for those variables and for the next one.
struct Start {
  std::vector<Value> values = {};
  std::vector<std::vector<ArrayRange>> ranges = {};
};

}  // namespace joinsim::triejax
