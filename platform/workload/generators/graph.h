#pragma once

#include <cstdint>

#include "platform/workload/datalog/program.h"

namespace joinsim {

/// Generated edges for an input relation. docs/inputs.md has the recipes.
struct GeneratedGraph {
  enum class Shape : std::uint8_t { random, tree, grid, rmat };

  static constexpr unsigned kMostEdges = 100'000'000;
  static constexpr unsigned kRmatDegree = 16;  ///< Graph500's edge factor

  Shape shape = Shape::random;
  unsigned nodes = 1000;
  unsigned edges = 0;  ///< edges to draw; 0 gives the shape's default
  unsigned seed = 1;
  Location where;

  /// Adds the edges. Throws InputError unless the relation has exactly two numeric columns.
  void addTo(Relation& relation) const;
};

}  // namespace joinsim
