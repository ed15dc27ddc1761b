#include "platform/engines/cost/dram_demands.h"

#include <algorithm>

namespace joinsim {

// Accesses seldom spread over more than a few banks of a channel at once.
DramDemands::DramDemands(VerdictBuilder& builder, const CounterReader& run,
                         const memory::DramSpec& spec, const std::string& resource,
                         const std::string& block)
    : builder_(builder),
      spec_(spec),
      cyclesPerPicosecond_(run.megahertz() * 1e-6),
      bursts_(run[block + ".read_bursts"] + run[block + ".write_bursts"]),
      activations_(run[block + ".activations"]),
      bus_(builder.add(resource, bursts_ * static_cast<double>(spec.burst) * cyclesPerPicosecond_,
                       spec.channels)),
      banks_(builder.add(resource + "'s banks",
                         spec.reorders ? 0
                                       : activations_ * static_cast<double>(spec.rp + spec.rcd) *
                                             cyclesPerPicosecond_,
                         spec.channels * std::min(spec.banks, 4U))) {}

double DramDemands::latency() const {
  return static_cast<double>(spec_.rcd + spec_.cas + spec_.burst) * cyclesPerPicosecond_;
}

double DramDemands::latencyWithWay() const {
  return latency() + builder_["memory.controller_ps"] * cyclesPerPicosecond_;
}

VerdictBuilder::Reliefs DramDemands::inPicoseconds(VerdictBuilder::Reliefs events) const {
  for (TimeModel::Relief& relief : events) relief.cycles *= cyclesPerPicosecond_;
  return events;
}

void DramDemands::offerRemedies(const VerdictBuilder::Reliefs& waits,
                                const VerdictBuilder::Reliefs& transfers) const {
  builder_.widen("memory.dram.channels", 2, {bus_, banks_});
  builder_.restore("memory.dram.banks", {banks_});
  VerdictBuilder::Reliefs bursts = transfers;
  bursts.emplace_back(bus_, bursts_);
  builder_.shorten("memory.dram.burst_ps", inPicoseconds(bursts));
  builder_.shorten("memory.dram.cas_ps", inPicoseconds(waits));
  for (const char* key : {"memory.dram.rcd_ps", "memory.dram.rp_ps"}) {
    VerdictBuilder::Reliefs openings = waits;
    for (TimeModel::Relief& relief : openings) {
      relief.cycles = std::min(relief.cycles, activations_);
    }
    openings.emplace_back(banks_, activations_);
    builder_.shorten(key, inPicoseconds(openings));
  }
}

void DramDemands::offerShorterWay(const VerdictBuilder::Reliefs& waits) const {
  builder_.shorten("memory.controller_ps", inPicoseconds(waits));
}

}  // namespace joinsim
