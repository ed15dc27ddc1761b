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

  /// Adds a phase for each. `sortingBesideJoins` is the part of the sorter's work that they hide.
  UpdateDemands(const CounterReader& run, Demand sortingBesideJoins, VerdictBuilder& builder);

  /// For which the stages have held port B of a BRAM.
  static double portCycles(const CounterReader& run, const VerdictBuilder& keys);

  /// How many lines each stage has moved. `counter` is lines_read or lines_written.
  Reliefs perLine(const std::string& counter) const;
  Reliefs perBurst() const;

  /// A read of memory takes `latency` cycles.
  /// The time for which the stages wait because the bus to a DRAM is narrow.
  Reliefs ofBus() const;

  void offerRemedies(double latency) const;

 private:
  /// Shared between the sorter's two demands.
  Reliefs ofSorter(double cycles) const;
  void offerForSorter(double latency) const;
  void offerForMerger() const;
  void offerForSplitter() const;
  std::uint64_t blockNodes() const;
  /// No more than a block.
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
