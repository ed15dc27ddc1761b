#pragma once

#include <optional>
#include <vector>

#include "modules/gpulog/kernels/join.h"
#include "platform/workload/datalog/planner.h"

namespace joinsim::gpulog {

enum class JoinStyle : std::uint8_t { materialised, fused };

struct RuleStyle {
  JoinStyle joins = JoinStyle::materialised;
  /// Whether a temporary relation starts with the columns on which the next kernel joins.
  bool putsKeyFirst = false;
};

/// A rule as kernels, each of which takes the results of the one before as its outer relation.
struct CompiledRule {
  /// The atom that a probe reads, and its key columns.
  struct Inner {
    unsigned atom;
    ColumnList key;
  };
  struct Kernel {
    Join join;  ///< the caller fills in the arrays of its probes
    std::vector<Inner> inners = {};
    bool mayRepeat = false;  ///< whether two of its results can be the same
  };

  /// The first kernel's outer relation. Without one, that is a single row of no columns.
  std::optional<unsigned> outerAtom;
  std::vector<Kernel> kernels;
};

/// Orders a rule's atoms into kernels. It starts at `deltaAtom`, or else at the first atom. Each
/// next atom is the one that shares most variables with the earlier ones, and a condition or a
/// negation comes as soon as its variables are bound.
CompiledRule compileRule(const Rule& rule, std::optional<unsigned> deltaAtom, RuleStyle style);

}  // namespace joinsim::gpulog
