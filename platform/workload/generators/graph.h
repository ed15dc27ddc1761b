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
  unsigned edges = 0;  ///< that are drawn; 0 stands for the shape's own number
  unsigned seed = 1;
  Location where;

  /// Refuses a relation that is not of two numeric columns.
  void addTo(Relation& relation) const;
};

}  // namespace joinsim
