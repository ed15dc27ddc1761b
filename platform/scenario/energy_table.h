#pragma once

#include <cstdint>

#include "modules/base/parameters.h"
#include "modules/memory/dram_spec.h"

namespace joinsim {

/// The access energy and standby power of one kind of DRAM. docs/cost.md gives the sources.
struct DramEnergy {
  std::uint64_t wordFemtojoules = 0;
  std::uint64_t standbyMilliwatts = 0;  ///< of one channel, or of one pseudo channel of HBM

  bool operator==(const DramEnergy&) const = default;
};

constexpr DramEnergy energyOf(memory::DramKind kind) {
  switch (kind) {
    case memory::DramKind::ddr4:
      return {630'000, 473};
    case memory::DramKind::hbm2:
      return {254'000, 33};
    default:
      return {1'300'000, 456};
  }
}

/// The `energy` keys, in femtojoules per event. The on-chip defaults are the 45 nm figures of
/// Horowitz, "Computing's Energy Problem", ISSCC 2014.
struct EnergyTable {
  std::uint64_t operation = 100;
  std::uint64_t bufferWord = 10'000;
  std::uint64_t cacheWord = 20'000;
  std::uint64_t largeSramWord = 100'000;
  // The logic figures are for a 7-series FPGA. docs/cost.md gives the sources.
  std::uint64_t lut = 120;
  std::uint64_t flipFlop = 50;
  std::uint64_t lutLeakageNanowatts = 790;
  DramEnergy dram = energyOf(memory::DramKind::ddr3);

  void declare(Parameters& parameters) {
    const auto add = [&](std::string_view key, std::uint64_t& field, std::string_view meaning) {
      parameters.add(key, field, "fJ", {0, 1'000'000'000}, meaning);
    };
    add("operation_fj", operation, "Energy of one 32-bit comparison or addition");
    add("buffer_word_fj", bufferWord,
        "Energy to read or write 64 bits in a queue or buffer of up to 8 KB. For a larger one, the "
        "energy grows with the square root of the size");
    add("cache_word_fj", cacheWord,
        "Energy to read or write 64 bits in a cache bank of 32 KB. For other banks, the energy "
        "scales with the square root of the size");
    add("large_sram_word_fj", largeSramWord,
        "Energy to read or write 64 bits in an on-chip global memory of 1 MB. For other memories, "
        "the energy scales with the square root of the size");
    add("lut_fj", lut,
        "Energy of one FPGA lookup table (LUT) and its wires, for each cycle in which its block is "
        "busy");
    add("flip_flop_fj", flipFlop, "Energy to clock one flip-flop, paid in every cycle");
    parameters.add("lut_leakage_nw", lutLeakageNanowatts, "nW", {0, 1'000'000'000},
                   "Leakage power of one FPGA lookup table (LUT), as its share of the whole chip's "
                   "leakage");
    add("dram_word_fj", dram.wordFemtojoules,
        "Energy to read or write 64 bits of DRAM. The default depends on the kind of DRAM; the one "
        "shown is for DDR3");
    parameters.add("dram_standby_mw", dram.standbyMilliwatts, "mW", {0, 1'000'000},
                   "Standby power of each DRAM channel, drawn all the time. The default depends on "
                   "the kind of DRAM; the one shown is for DDR3");
  }
};

}  // namespace joinsim
