#pragma once

#include <string>

#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict_builder.h"

namespace joinsim::leapfrog {

/// The demands of the evaluator's stages, each of which works alone between the joins.
class UpdateDemands {
 public:
  using Demand = TimeModel::Demand;
  using Reliefs = VerdictBuilder::Reliefs;

  /// Adds a phase for each stage. `sortingBesideJoins` is the part of the sorter's work that
  /// overlaps the joins.
  UpdateDemands(const CounterReader& run, Demand sortingBesideJoins, VerdictBuilder& builder);

  /// The cycles for which the stages have held PageMem's port B.
  static double portCycles(const CounterReader& run, const VerdictBuilder& keys);

  /// How many lines each stage has moved. `counter` is lines_read or lines_written.
  Reliefs perLine(const std::string& counter) const;
  Reliefs perBurst() const;

  /// The time for which the stages wait because the bus to a DRAM is narrow.
  Reliefs ofBus() const;

  /// `latency` is the cycles that a read of memory takes.
  void offerRemedies(double latency) const;

 private:
  /// Divides `cycles` between the sorter's two demands.
  Reliefs ofSorter(double cycles) const;
  void offerForSorter(double latency) const;
  void offerForMerger() const;
  void offerForSplitter() const;
  std::uint64_t blockNodes() const;
  /// The lines of a burst, which is at most a block.
  std::uint64_t burstLines() const;

  const CounterReader& run_;
  VerdictBuilder& keys_;
  const Demand hiddenSorting_;
  const Demand sorting_;
  const Demand deduplication_;
  const Demand construction_;
  const Demand merging_;
  const Demand invalidation_;
  const Demand splitting_;
};

}  // namespace joinsim::leapfrog
