#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "modules/base/divisor.h"
#include "modules/memory/dram_spec.h"
#include "tlm_sockets/clock/timeline.h"

namespace joinsim::memory {

/// Computes when a DRAM serves each burst. Each channel is first come, first served, and leaves its
/// rows open.
///
/// Calls need not come in time order. An access finds the banks as they are at its own arrival, and
/// takes the first gap on the data bus.
///
/// Consecutive bursts go to the channels in turn, and consecutive rows to the banks. Bank groups
/// and the limits on activations (tCCD_L, tRRD, tFAW) are not modelled.
class DramTiming {
 public:
  struct Counts {
    std::uint64_t reads = 0;
    std::uint64_t writes = 0;
    std::uint64_t activations = 0;
    std::uint64_t refreshes = 0;
  };

  struct Access {
    std::uint64_t address = 0;
    std::uint64_t bytes = 0;
    bool isWrite = false;
    Picoseconds arrival = 0;
  };

  explicit DramTiming(const DramSpec& spec);

  /// Books the bursts of an access, and returns the time at which the last one ends. No later call
  /// may bring an access that arrives before `now`.
  Picoseconds book(const Access& access, Picoseconds now);

  /// Closes all rows, and counts the refresh interval from `now`.
  void restart(Picoseconds now);

  /// How long the whole bursts within `bytes` occupy one channel's data bus.
  Picoseconds timeOnDataBus(std::uint64_t bytes) const { return bytes / burstBytes_ * spec_.burst; }

  const DramSpec& spec() const { return spec_; }
  const Counts& counts() const { return counts_; }

 private:
  struct Bank {
    std::optional<std::uint64_t> openRow;
    Picoseconds openedAt = 0;
    Picoseconds closableFrom = 0;
    Picoseconds closedByRefreshAt = 0;  ///< when the refresh after its opening falls due
  };

  /// The timing constraints that apply to all banks of a channel.
  struct CommandLimits {
    Picoseconds lastBurstEnd = 0;
    Picoseconds readableFrom = 0;
    Picoseconds writableFrom = 0;
    Picoseconds refreshDueAt = 0;
    Picoseconds refreshedAt = 0;
  };

  struct Channel {
    std::vector<Timeline<Bank>> banks;
    Timeline<CommandLimits> limits;
    SerialResource dataBus;
    Picoseconds refreshesCountedUpTo = 0;
  };

  Picoseconds bookInRow(Channel& channel, std::uint64_t row, std::uint64_t bursts,
                        const Access& access, Picoseconds now);
  void bookBursts(Channel& channel, CommandLimits& limits, Bank& bank, std::uint64_t row,
                  std::uint64_t bursts, const Access& access, Picoseconds now);
  void refreshIfDue(Channel& channel, CommandLimits& limits, Picoseconds at);
  void openRow(Bank& bank, std::uint64_t row, const CommandLimits& limits, Picoseconds at);

  DramSpec spec_;
  const Divisor burstBytes_{spec_.burstBytes};
  const Divisor burstsInRow_{spec_.rowBytes / spec_.burstBytes};
  const Divisor channelCount_{spec_.channels};
  const Divisor bankCount_{spec_.banks};
  std::vector<Channel> channels_;
  Counts counts_;
};

}  // namespace joinsim::memory
