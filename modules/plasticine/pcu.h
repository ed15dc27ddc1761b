#pragma once

#include <functional>

#include "modules/plasticine/pmu.h"

namespace joinsim::plasticine {

/// Which columns a PCU compares and keeps. A binding is a result in the making, with the columns of
/// HashJoin::variables().
struct JoinKernel {
  explicit JoinKernel(const HashJoin& join);

  /// How a PCU matches the rows of one table that its PMU holds.
  struct Probe {
    std::vector<std::size_t> key;        ///< the table's columns that an earlier table has bound
    std::vector<std::size_t> inBinding;  ///< the places of the key's columns in the binding
    std::vector<std::size_t> places;     ///< the place in the binding of each column of the table
  };

  std::size_t width = 0;
  Probe staged;
  std::optional<Probe> resident;
};

/// A pattern compute unit (PCU): a SIMD pipeline that joins streamed rows with the rows in its PMU,
/// by nested loops (the paper's Figure 6).
///
/// Timing: a vector of streamed rows is compared with one staged row a cycle. Each pair that
/// matches is then compared with a vector of resident rows a cycle.
class Pcu : public Block {
 public:
  Pcu(const sc_core::sc_module_name& name, unsigned lanes, Pmu& pmu)
      : Block(name), lanes_(lanes), pmu_(pmu) {}

  /// Joins streamed rows of `width` columns, gives each result to `emit`, and returns the cycles
  /// taken.
  Cycles join(const JoinKernel& kernel, Row rows, std::size_t width, Cycles start,
              const std::function<void(Row)>& emit);

 private:
  const unsigned lanes_;
  Pmu& pmu_;
  std::vector<Value> binding_;
  Track activity_{*this, "work", Track::Kind::state, {"", "comparing"}};
  Counter busyCycles_{
      *this, {"busy_cycles", "cycles", "Cycles that the PCU (compute unit) spent comparing rows"}};
  Counter comparisons_{
      *this, {"comparisons", "rows", "Pairs of rows that the PCU (compute unit) compared"}};
  Counter read_{*this,
                {"words_read", "words",
                 "32-bit words of join keys that the PCU (compute unit) read from its PMU "
                 "(memory unit)"}};
};

}  // namespace joinsim::plasticine
