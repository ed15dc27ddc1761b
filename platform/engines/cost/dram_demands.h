#pragma once

#include "modules/memory/dram_spec.h"
#include "platform/engines/cost/counter_reader.h"
#include "platform/engines/cost/verdict_builder.h"

namespace joinsim {

/// Adds a DRAM's bus and banks to a TimeModel, and offers the changes that would relieve them.
class DramDemands {
 public:
  /// Adds the demands of the DRAM `block` to the present phase.
  DramDemands(VerdictBuilder& builder, const CounterReader& run, const memory::DramSpec& spec,
              const std::string& resource, const std::string& block = "dram");

  /// The latency in cycles of a read that opens a row.
  double latency() const;
  /// latency() plus the round trip to the DRAM. The engine must have the key memory.controller_ps.
  double latencyWithWay() const;
  /// Offers more channels and banks, and shorter times. `waits` count the accesses that others
  /// have waited for, and `transfers` the bursts.
  void offerRemedies(const VerdictBuilder::Reliefs& waits,
                     const VerdictBuilder::Reliefs& transfers = {}) const;
  /// Offers a shorter round trip to the DRAM. The engine must have the key memory.controller_ps.
  void offerShorterWay(const VerdictBuilder::Reliefs& waits) const;

  TimeModel::Demand bus() const { return bus_; }

 private:
  VerdictBuilder::Reliefs inPicoseconds(VerdictBuilder::Reliefs events) const;

  VerdictBuilder& builder_;
  const memory::DramSpec spec_;
  const double cyclesPerPicosecond_;
  const double bursts_;
  const double activations_;
  const TimeModel::Demand bus_;
  const TimeModel::Demand banks_;
};

}  // namespace joinsim
