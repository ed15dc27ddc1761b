#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "modules/base/expression.h"

namespace joinsim::triejax {

/// The values from `index` up to `end` of one array of a trie (Figure 6).
struct ArrayRange {
  std::uint64_t array = 0;  ///< its address
  std::uint32_t index = 0;
  std::uint32_t end = 0;

  bool empty() const { return index == end; }
  std::uint64_t addressOf(std::uint32_t place) const {
    return array + std::uint64_t{place} * sizeof(Value);
  }
};

/// One atom's part in one variable.
struct Column {
  /// The column of the same atom at its variable before.
  struct Parent {
    unsigned level = 0;
    unsigned column = 0;
    std::uint64_t childRanges = 0;  ///< the address of that array
  };

  ArrayRange values;  ///< the whole array
  std::optional<Parent> parent = {};
};

struct Variable {
  std::vector<Column> columns;
  /// If it is cached: the variables that are its key, and the columns whose indexes an entry keeps.
  bool isCached = false;
  std::vector<unsigned> key = {};
  std::vector<unsigned> columnsWithChildren = {};
};

/// What Cupid's read-only store holds: the variables in the order in which they are joined.
using Query = std::vector<Variable>;

/// Where a thread begins: the values of the variables before, and for each of those and for its own
/// the range of each column.
struct Start {
  std::vector<Value> values = {};
  std::vector<std::vector<ArrayRange>> ranges = {};
};

}  // namespace joinsim::triejax
