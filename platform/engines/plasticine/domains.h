#pragma once

#include <unordered_map>
#include <vector>

#include "modules/plasticine/hash_join.h"
#include "platform/workload/relations/tuples.h"

namespace joinsim::plasticine {

/// Estimates from the facts how many values each variable is drawn from (the paper's d).
class Domains {
 public:
  explicit Domains(std::size_t variables) : sizes_(variables), firsts_(variables) {}

  void add(const Tuples& tuples, const Variables& variables);
  const std::vector<double>& sizes() const { return sizes_; }

 private:
  struct Histogram {
    std::unordered_map<Value, double> counts;
    double rows = 0;
  };

  std::vector<double> sizes_;
  std::vector<Histogram> firsts_;  ///< per variable, of the first table that has it
};

}  // namespace joinsim::plasticine
