#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <tlm>

#include "tlm_sockets/clock/cycles.h"
#include "tlm_sockets/clock/timing.h"

// Every extension here is ignorable: a target that does not know it still works.

namespace joinsim {

template <class Self>
struct CopyableExtension : tlm::tlm_extension<Self> {
  tlm::tlm_extension_base* clone() const override {
    return new Self(static_cast<const Self&>(*this));
  }
  void copy_from(const tlm::tlm_extension_base& other) override {
    static_cast<Self&>(*this) = static_cast<const Self&>(other);
  }
};

/// On a response: how much of the latency was spent waiting for a cache to fill.
struct MissStall : CopyableExtension<MissStall> {
  Cycles cycles;
};

/// On a burst of whole 512-bit lines: the cycle in which each line is transferred, or never() if
/// that is not known. A target that fills in all the cycles may respond as early as the first line.
///
/// Fast timing tracks only the first line and the last.
struct Beats : CopyableExtension<Beats> {
  static constexpr std::uint64_t kBytes = 64;

  std::vector<Cycles> at;
  std::uint64_t linesApart = 1;  ///< between two that are tracked

  void reset(std::uint64_t lines, Timing timing, Cycles cycle = Cycles::never()) {
    linesApart = timing == Timing::fast && lines > 2 ? lines - 1 : 1;
    at.resize(linesApart > 1 ? 2 : lines);
    std::ranges::fill(at, cycle);
  }

  bool tracks(std::uint64_t line) const {
    return linesApart == 1 || line == 0 || line == linesApart;
  }
  void tell(std::uint64_t line, Cycles cycle) {
    if (tracks(line)) at[linesApart == 1 || line == 0 ? line : 1] = cycle;
  }
  Cycles of(std::uint64_t line) const {
    if (linesApart == 1) return at[line];
    return at.front() + Cycles((at.back() - at.front()).count() * line / linesApart);
  }

  /// Delays the lines as a pipeline stage would that is free from `freeAt` and needs `perLine` for
  /// each.
  void passThrough(Cycles perLine, Cycles freeAt) {
    const Cycles between = perLine * (linesApart - 1);
    for (Cycles& line : at) {
      line = std::max(line, freeAt) + perLine;
      freeAt = line + between;
    }
  }
};

/// Passes a page by pointer, which saves the simulator a copy. On a read, a memory may leave the
/// buffer alone and set `data` to its own storage. On a write, the data stays where it is, so the
/// target may keep the pointer.
struct Loan : CopyableExtension<Loan> {
  bool isWanted = false;  ///< cleared on the way to a user's block, which may read the buffer
  const unsigned char* data = nullptr;
};

}  // namespace joinsim
