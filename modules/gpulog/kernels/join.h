#pragma once

#include <vector>

#include "modules/gpulog/kernels/hash_table.h"

namespace joinsim::gpulog {

/// A constraint that is tested, or else an equality that gives the variable on its left a value.
struct Condition {
  Constraint constraint;
  bool defines = false;

  /// Adds one cycle to `time` for each instruction that the condition takes.
  bool isMet(Alu& alu, std::span<Value> variables, Cycles& time) const;
};

/// What a lane does with a row: it binds variables, and then checks conditions.
struct Binding {
  struct Column {
    unsigned column;
    unsigned variable;
  };

  std::vector<Column> columns = {};
  std::vector<Condition> conditions = {};
};

/// One inner relation of a join.
struct Probe {
  enum class Kind : std::uint8_t { eachMatch, anyMatch, noMatch };

  Kind kind = Kind::eachMatch;
  std::vector<unsigned> key = {};  ///< the variables of the index's first columns
  Binding binding = {};
  SortedIndex sorted = {};
  const HashTable* table = nullptr;  ///< none if the key is empty
};

/// The plan of a join kernel (the paper's Algorithm 3). Each lane takes one outer row, and runs a
/// nested loop for each probe.
struct Join {
  std::size_t variables = 0;
  Binding ofOuter = {};
  std::vector<Probe> probes = {};
  std::vector<unsigned> output = {};  ///< the variable of each column of a result
};

/// Runs the join twice, as GPUlog does: to count each lane's results, and then to write them.
Buffer join(Gpu& gpu, const Join& plan, const Rows& outer);

// The same two passes for the published kernels, which reach the outer rows through pointers:
void countMatches(Gpu& gpu, const Join& plan, const SortedIndex& outer, const Rows& counts);
/// A lane whose count is 0 does nothing. The others write from their offset on.
void writeMatches(Gpu& gpu, const Join& plan, const SortedIndex& outer, const Rows& counts,
                  const Rows& offsets, const Rows& output);

}  // namespace joinsim::gpulog
