#pragma once

#include "modules/plasticine/chip.h"

namespace joinsim::plasticine {

enum class Output : std::uint8_t { counted, delivered, materialised };

/// What the model expects of one HashJoin, or of several.
struct Forecast {
  double partitioning = 0;  ///< partitioning, computing and waiting are in cycles
  double computing = 0;
  double waiting = 0;  ///< for memory
  double results = 0;
  double bytesMoved = 0;

  double cycles() const { return partitioning + computing + waiting; }
};

/// The assumptions in which the paper's own model differs from the simulation. The defaults are the
/// simulation's.
struct Assumptions {
  enum class Spill : std::uint8_t { overflow, wholeTable };

  bool isUneven = true;
  bool hasVectorPartitioning = true;
  bool hasVectorPairing = true;
  bool hasRowIds = false;
  Spill spill = Spill::overflow;
  std::uint64_t readBackBytes = 0;

  void declare(Parameters& parameters);
  friend bool operator==(const Assumptions&, const Assumptions&) = default;
};

/// Estimates a HashJoin's time by the analytical model of the paper's appendix A: loops that are
/// parallel, pipelined or streamed, over uniform data. It can also allow for uneven hashing, which
/// the paper does not. A piece then takes as long as the expected slowest PCU, and a part as many
/// passes as the fullest PMU needs.
class PerformanceModel {
 public:
  /// `domains` is the number of values of each variable, the paper's d.
  PerformanceModel(const Chip::Config& config, unsigned megahertz, std::vector<double> domains,
                   const Assumptions& assumptions = {});

  /// Partitions are placed at `freeAddress`, which is advanced past them. A materialised table
  /// follows them.
  Forecast forecast(const HashJoin& given, Output output, std::uint64_t& freeAddress) const;

  double keysOf(const Variables& key) const;

  /// The share of its room that a table takes in the fullest PMU. That is the expected share for
  /// one part, or with `ofAllParts` a share that no part is likely to exceed.
  double fillOf(const HashJoin& join, Pmu::Part part, bool ofAllParts) const;

 private:
  /// The cycles to write a table in bursts, each of which goes to one of `parts`.
  double scatterCycles(std::uint64_t address, double bytes, double parts) const;
  enum class Way : std::uint8_t { reading, writing };
  double transferCycles(std::uint64_t address, double bytes, Way way = Way::reading) const;
  void addPartitioning(std::span<const Hashing> loops, Table& table, std::uint64_t& freeAddress,
                       Forecast& forecast) const;
  double computeCycles(const HashJoin& join, double pieces) const;
  double fullestBytes(const HashJoin& join, Pmu::Part part, bool ofAllParts) const;

  const Chip::Config& config_;
  const std::vector<double> domains_;
  const Assumptions assumptions_;
  double dramBytesPerCycle_;
  double ssdBytesPerCycle_;
  double dramLatency_;
  double rowChangeCycles_;  ///< what a write to another row costs its channel
};

/// Into how many buckets these functions divide a table.
double partsOf(const Table& table, std::span<const Hashing> hashings);

}  // namespace joinsim::plasticine
