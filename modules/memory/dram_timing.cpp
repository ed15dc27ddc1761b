#include "modules/memory/dram_timing.h"

#include <algorithm>

namespace joinsim::memory {

DramTiming::DramTiming(const DramSpec& spec) : spec_(spec) {
  if (spec_.cwl == 0) spec_.cwl = spec_.cas;
  if (spec_.rcdWrite == 0) spec_.rcdWrite = spec_.rcd;
  restart(0);
}

void DramTiming::restart(Picoseconds now) {
  channels_.assign(spec_.channels,
                   {.banks = std::vector<Timeline<Bank>>(spec_.banks),
                    .limits = Timeline(CommandLimits{.refreshDueAt = now + spec_.refi}),
                    .dataBus = {},
                    .refreshesCountedUpTo = now + spec_.refi});
}

[[gnu::flatten]] Picoseconds DramTiming::book(const Access& access, Picoseconds now) {
  if (access.bytes == 0) return access.arrival;
  const std::uint64_t first = access.address / burstBytes_;
  const std::uint64_t last = (access.address + access.bytes - 1) / burstBytes_;
  Picoseconds end = access.arrival;
  for (std::uint64_t burst = first; burst <= last && burst < first + spec_.channels; ++burst) {
    Channel& channel = channels_[burst % channelCount_];
    // Counted among the bursts of this channel.
    std::uint64_t next = burst / channelCount_;
    const std::uint64_t stop = next + (last - burst) / channelCount_ + 1;
    for (std::uint64_t row = next / burstsInRow_; next < stop; ++row) {
      const std::uint64_t bursts = std::min(stop, (row + 1) * burstsInRow_.value()) - next;
      end = std::max(end, bookInRow(channel, row, bursts, access, now));
      next += bursts;
    }
  }
  return end;
}

Picoseconds DramTiming::bookInRow(Channel& channel, std::uint64_t row, std::uint64_t bursts,
                                  const Access& access, Picoseconds now) {
  CommandLimits& limits = channel.limits.enter(access.arrival, now);
  Bank& bank = channel.banks[row % bankCount_].enter(access.arrival, now);
  bookBursts(channel, limits, bank, row, 1, access, now);
  // The rest follow the first without a pause, unless a refresh or a later request comes between.
  for (--bursts; bursts > 0;) {
    const bool isUndisturbed =
        (spec_.refi == 0 || limits.lastBurstEnd + bursts * spec_.burst <= limits.refreshDueAt) &&
        !channel.dataBus.hasRequestAfter(access.arrival);
    const std::uint64_t together = isUndisturbed ? bursts : 1;
    bookBursts(channel, limits, bank, row, together, access, now);
    bursts -= together;
  }
  return limits.lastBurstEnd;
}

void DramTiming::bookBursts(Channel& channel, CommandLimits& limits, Bank& bank, std::uint64_t row,
                            std::uint64_t bursts, const Access& access, Picoseconds now) {
  refreshIfDue(channel, limits, access.arrival);
  const Picoseconds at = std::max(access.arrival, limits.refreshedAt);
  openRow(bank, row, limits, at);

  const Picoseconds dataReady =
      access.isWrite
          ? std::max({at, bank.openedAt + spec_.rcdWrite, limits.writableFrom}) + spec_.cwl
          : std::max({at, bank.openedAt + spec_.rcd, limits.readableFrom}) + spec_.cas;
  const Picoseconds start =
      channel.dataBus.book({.arrival = access.arrival,
                            .duration = bursts * spec_.burst,
                            .readyAt = dataReady,
                            .holdsWhileWaiting = limits.refreshedAt > access.arrival},
                           now);
  const Picoseconds end = limits.lastBurstEnd = start + bursts * spec_.burst;
  (access.isWrite ? counts_.writes : counts_.reads) += bursts;

  if (spec_.reorders) {
    bank.closableFrom = 0;
  } else if (access.isWrite) {
    limits.readableFrom = end + spec_.wtr;
    bank.closableFrom = std::max(bank.closableFrom, end + spec_.wr);
  } else {
    const Picoseconds command = end - spec_.burst - spec_.cas;
    limits.writableFrom = command + spec_.burst + spec_.rtw;
    bank.closableFrom = std::max(bank.closableFrom, command + spec_.rtp);
  }
}

// Of the refreshes that fell due while the channel was idle, only the last can delay anything.
void DramTiming::refreshIfDue(Channel& channel, CommandLimits& limits, Picoseconds at) {
  at = std::max(at, limits.lastBurstEnd);
  if (spec_.refi == 0 || at < limits.refreshDueAt) return;
  const Picoseconds lastDue = at - (at - limits.refreshDueAt) % spec_.refi;
  limits.refreshDueAt = lastDue + spec_.refi;
  limits.refreshedAt = lastDue + spec_.rp + spec_.rfc;
  // Calls out of time order meet one refresh several times, but the refresh delays the bus only
  // once.
  if (limits.refreshDueAt <= channel.refreshesCountedUpTo) return;
  limits.refreshedAt += std::max(lastDue, limits.lastBurstEnd) - lastDue;
  counts_.refreshes += (limits.refreshDueAt - channel.refreshesCountedUpTo) / spec_.refi;
  channel.refreshesCountedUpTo = limits.refreshDueAt;
}

void DramTiming::openRow(Bank& bank, std::uint64_t row, const CommandLimits& limits,
                         Picoseconds at) {
  if (bank.closedByRefreshAt < limits.refreshDueAt) bank.openRow.reset();
  if (bank.openRow == row) return;
  ++counts_.activations;
  const Picoseconds opened = bank.openRow ? std::max(at, bank.closableFrom) + spec_.rp : at;
  bank = {row, opened, opened + spec_.ras, limits.refreshDueAt};
}

}  // namespace joinsim::memory
