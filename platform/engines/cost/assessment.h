#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "platform/engines/cost/area.h"
#include "platform/engines/cost/verdict.h"
#include "platform/scenario/energy_table.h"

namespace joinsim {

/// How busy one kind of block was. With several instances, the busiest counts.
struct BlockLoad {
  std::string name;
  unsigned row = 0;  ///< in the block diagram, from the top
  double share = 0;
};

/// Accesses to SRAMs of one size. A word has 64 bits.
struct SramUse {
  std::uint64_t words = 0;
  std::uint64_t bytesEach = 0;  ///< of one such SRAM; a word's energy grows with its square root
};

/// What one part of the hardware stores, and what it did that takes energy.
struct CostPart {
  /// Where its area comes from.
  enum class Pricing : std::uint8_t { none, rtl, primitives };

  std::string name;
  std::uint64_t onChipBytes = 0;
  std::uint64_t operations = 0;
  SramUse buffers = {};
  SramUse caches = {};
  SramUse largeSram = {};
  std::uint64_t dramWords = 0;
  double dramChannelSeconds = 0;
  double boardJoules = 0;  ///< from the measured power of a real board

  Area area = {};
  Pricing pricing = Pricing::none;
  double busyShare = 1;  ///< the share of the time in which its logic switches
  double cycles = 0;     ///< for which it has a clock
  double seconds = 0;

  /// All of the part's energy, including logicJoules().
  double joules(const EnergyTable& table) const;
  /// The energy that follows from the part's area (switching, clock and leakage), or from its
  /// board's power.
  double logicJoules(const EnergyTable& table) const;
};

/// What an engine derives from a run's counters: each block's load, the verdict and the cost.
struct Assessment {
  std::vector<BlockLoad> loads;
  Verdict verdict;
  std::vector<CostPart> cost;
  std::uint64_t memoryBytes = 0;  ///< moved to and from the memory behind all caches
  std::vector<std::string> caveats = {};
  std::optional<CriticalPath> criticalPath = {};  ///< if its logic is priced
  std::string pricedFor = {};                     ///< the widths that its area depends on
  std::optional<bool> fitsDevice = {};            ///< set if the preset was sized for a device
  double occupancy = 1;                           ///< the share of the time in which it had a job

  /// Names the bottleneck and the first suggestion in one sentence. Empty if no time was spent.
  std::string bottleneck() const;
  /// The keys under `hardware` that affect a block.
  std::vector<std::string> parametersOf(const BlockLoad& load) const;
  std::uint64_t onChipBytes() const;
  Area area() const;
  double joules(const EnergyTable& table) const;
};

}  // namespace joinsim
