#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "platform/workload/datalog/program.h"

namespace joinsim {

/// One of the five generated workloads of the thesis's section 6.1. docs/inputs.md has the recipe.
struct ThesisBenchmark {
  enum class Query : std::uint8_t { triangle, chain4, cycle4, star5, cycle5 };

  Query query = Query::triangle;
  std::uint64_t results = 1'000'000;
  unsigned seed = 1;
  unsigned degree = 0;  ///< d, the mean children of a root; 0 derives it from `results`
  unsigned roots = 0;   ///< n, the roots of each relation; 0 derives it from `results` and d
  bool sizeOnly = false;
  Location where;

  /// The name of each Query, in order.
  static std::vector<std::string> queryNames();

  /// The benchmark's rule, with the facts that its seed gives.
  Program generate() const;
};

}  // namespace joinsim
