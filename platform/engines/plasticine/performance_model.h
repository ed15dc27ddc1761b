#pragma once

#include "modules/plasticine/chip.h"

namespace joinsim::plasticine {

enum class Output : std::uint8_t { counted, delivered, materialised };

/// What the model expects of one HashJoin, or of several.
struct Forecast {
  double partitioning = 0;  ///< these three are cycles
  double computing = 0;
  double waiting = 0;  ///< for memory
  double results = 0;
  double bytesMoved = 0;

  double cycles() const { return partitioning + computing + waiting; }
};

/// Where the authors' own model sees the machine otherwise than the simulation does. The defaults
/// are the simulation's.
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

/// The analytical model of the paper's appendix A: loops that are parallel, pipelined or streamed,
/// over uniform data. Beyond it, hashing can be uneven: a piece then takes as long as the expected
/// slowest PCU, and a part as many passes as the fullest PMU needs.
class PerformanceModel {
 public:
  /// `domains` is the number of values of each variable, the paper's d.
  PerformanceModel(const Chip::Config& config, unsigned megahertz, std::vector<double> domains,
                   const Assumptions& assumptions = {});

  /// Partitions go to `freeAddress`, which is moved on, and a materialised table after them.
  Forecast forecast(const HashJoin& given, Output output, std::uint64_t& freeAddress) const;

  double keysOf(const Variables& key) const;

  /// The share of its room that a held table takes in the fullest PMU: of one part, or else with
  /// high odds of all.
  double fillOf(const HashJoin& join, Pmu::Part part, bool ofAllParts) const;

 private:
  /// Writing a table in bursts, each to one of so many parts.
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
