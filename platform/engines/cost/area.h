#pragma once

#include <string>
#include <string_view>

namespace joinsim {

/// Resources of a Xilinx 7-series FPGA.
struct Area {
  double luts = 0;  ///< including LUTs that are used as RAM
  double flipFlops = 0;
  double blockRams = 0;  ///< of 36 Kb

  friend Area operator+(const Area& a, const Area& b) {
    return {a.luts + b.luts, a.flipFlops + b.flipFlops, a.blockRams + b.blockRams};
  }
  friend Area operator*(double count, const Area& each) {
    return {count * each.luts, count * each.flipFlops, count * each.blockRams};
  }
};

struct Device {
  std::string_view name;
  Area area;
};

inline constexpr Device kKintex325T{"Kintex-7 325T", {203'800, 407'600, 445}};
/// Its 16 MiB of RAM are counted as block RAMs.
inline constexpr Device kHalfOfLargeFpga{"half of a data-centre FPGA", {650'000, 1'300'000, 3640}};

/// The longest path of a design, without wires.
struct CriticalPath {
  double picoseconds = 0;
  std::string block;
  /// The keys, if any, that make its steps shorter than any that were synthesised.
  std::string shortenedBy = {};
  bool isBeyondGrid = false;  ///< whether some size is larger than any that was synthesised

  bool isExtrapolated() const { return isBeyondGrid || !shortenedBy.empty(); }
  double megahertz() const { return 1e6 / picoseconds; }
};

/// The bits that can tell `values` different values apart, and at least one.
double bitsFor(double values);

/// Distributed RAM with one write port, and one read port that answers within the cycle.
Area lutRam(double depth, double bits);

enum class RamPorts : bool { readAndWrite, twoOfEach };
Area blockRam(double depth, double bits, RamPorts ports = RamPorts::readAndWrite);

/// LUT RAM or block RAM, whichever suits the depth.
Area ram(double depth, double bits);

}  // namespace joinsim
