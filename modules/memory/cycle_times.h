#pragma once

#include <cmath>
#include <cstdint>

#include "modules/memory/dram_spec.h"
#include "tlm_sockets/clock/clock.h"

namespace joinsim::memory {

/// Converts between the cycles of a clock and a DRAM's picoseconds.
class CycleTimes {
 public:
  explicit CycleTimes(const Clock& clock)
      : period_(std::round(clock.period().to_seconds() * 1e15) / 1e3) {}

  Picoseconds startOf(Cycles cycle) const { return whole(real(cycle.count()) * period_); }
  Cycles cycleAt(Picoseconds time) const { return Cycles(whole(real(time) / period_)); }
  /// The first cycle that starts no earlier than `time`.
  Cycles cycleFrom(Picoseconds time) const {
    const double cycles = real(time) / period_;
    return Cycles(whole(cycles) + (real(whole(cycles)) < cycles ? 1 : 0));
  }

 private:
  static double real(std::uint64_t number) { return static_cast<double>(number); }
  static std::uint64_t whole(double number) { return static_cast<std::uint64_t>(number); }

  double period_;
};

}  // namespace joinsim::memory
