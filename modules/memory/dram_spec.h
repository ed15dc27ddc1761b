#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "modules/base/parameters.h"

namespace joinsim::memory {

using Picoseconds = std::uint64_t;

/// The geometry and the datasheet timings of a DRAM.
struct DramSpec {
  unsigned channels = 1;
  unsigned banks = 1;
  unsigned rowBytes = 0;
  unsigned burstBytes = 0;
  Picoseconds burst = 0;
  Picoseconds cas = 0;
  Picoseconds cwl = 0;  ///< 0 stands for cas
  Picoseconds rcd = 0;
  Picoseconds rcdWrite = 0;  ///< 0 stands for rcd
  Picoseconds rp = 0;
  Picoseconds ras = 0;
  Picoseconds wr = 0;
  Picoseconds wtr = 0;
  Picoseconds rtw = 0;
  Picoseconds rtp = 0;
  Picoseconds rfc = 0;
  Picoseconds refi = 0;
  unsigned queue = 32;
  bool reorders = false;

  void declare(Parameters& parameters);
};

// The times are those of gem5's DDR3_1600_8x8, DDR4_2400_8x8 and HBM_2000_4H_1x64, in
// src/python/gem5/components/memory/dram_interfaces.

/// One rank of a 64-bit DDR3-1600 channel, from the datasheet of Micron's MT41J512M8.
inline constexpr DramSpec kDdr3{.channels = 1,
                                .banks = 8,
                                .rowBytes = 8192,
                                .burstBytes = 64,
                                .burst = 5'000,
                                .cas = 13'750,
                                .rcd = 13'750,
                                .rp = 13'750,
                                .ras = 35'000,
                                .wr = 15'000,
                                .wtr = 7'500,
                                .rtw = 2'500,
                                .rtp = 7'500,
                                .rfc = 260'000,
                                .refi = 7'800'000};
/// One rank of a 64-bit DDR4-2400 channel, from the datasheet of Micron's MT40A1G8.
inline constexpr DramSpec kDdr4{.channels = 1,
                                .banks = 16,
                                .rowBytes = 8192,
                                .burstBytes = 64,
                                .burst = 3'332,
                                .cas = 14'160,
                                .rcd = 14'160,
                                .rp = 14'160,
                                .ras = 32'000,
                                .wr = 15'000,
                                .wtr = 5'000,
                                .rtw = 1'666,
                                .rtp = 7'500,
                                .rfc = 350'000,
                                .refi = 7'800'000};
/// A stack of sixteen 64-bit pseudo channels at 2 Gbit/s a pin.
inline constexpr DramSpec kHbm2{.channels = 16,
                                .banks = 16,
                                .rowBytes = 1024,
                                .burstBytes = 32,
                                .burst = 2'000,
                                .cas = 18'000,
                                .cwl = 7'000,
                                .rcd = 12'000,
                                .rcdWrite = 6'000,
                                .rp = 14'000,
                                .ras = 28'000,
                                .wr = 14'000,
                                .wtr = 4'000,
                                .rtw = 18'000,
                                .rtp = 5'000,
                                .rfc = 220'000,
                                .refi = 3'900'000,
                                .queue = 256};

enum class DramKind : std::uint8_t { ddr3, ddr4, hbm2 };

inline std::vector<std::string> dramKindNames() {
  return {"ddr3", "ddr4", "hbm2"};
}

constexpr DramSpec specOf(DramKind kind) {
  return std::array{kDdr3, kDdr4, kHbm2}.at(static_cast<std::size_t>(kind));
}

}  // namespace joinsim::memory
