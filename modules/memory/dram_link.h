#pragma once

#include <vector>

#include "modules/memory/bus_master.h"
#include "modules/memory/cycle_times.h"
#include "modules/memory/dram.h"

namespace joinsim::memory {

/// The interconnect's round trip to the HBM of an FPGA. Wang et al. (Shuhai, FCCM 2020) measured
/// 122 ns for a read of a closed row on an Alveo U280, of which the DRAM takes 32. A crossbar is
/// assumed to add 20.
inline constexpr Picoseconds kFpgaHbmRoundTrip = 110'000;

/// One link of a DramBus. It splits an access into transfers and books them with the DRAM.
///
/// Timing: the link sends `lines` lines a cycle, and allows `lines` times the outstanding transfers
/// of a one-line bus. A transfer ends `latency` after the DRAM has finished it. On a DRAM of one
/// channel, fast timing books back-to-back transfers as one.
class DramLink {
 public:
  struct Config {
    unsigned lines = 1;
    Picoseconds latency = 0;

    bool isPlain() const { return lines == 1 && latency == 0; }
    void declare(Parameters& parameters);
  };

  /// `isAlone` says that nothing else uses the DRAM. Only then can the link be sure that no other
  /// access arrives earlier than its own.
  DramLink(Clock& clock, const BusMaster::Config& bus, const Config& config, Dram& dram,
           bool isAlone);

  /// Carries out an access that gets the link in cycle `at`. Returns the cycle in which it ends.
  Cycles serve(Payload& payload, Cycles at);

  /// The cycle in which the link can send the next transfer.
  Cycles freeAt() const { return times_.cycleAt(freeAt_); }
  std::uint64_t transfers() const { return transfers_; }

 private:
  /// The end times of the latest transfers, sorted.
  class Ends {
   public:
    explicit Ends(unsigned most);

    void add(Picoseconds end);
    /// The time from which fewer than `limit` transfers are in flight.
    Picoseconds belowFrom(unsigned limit) const { return ring_[(added_ - limit) & mask_]; }

   private:
    std::vector<Picoseconds> ring_;
    std::size_t mask_;
    std::size_t added_ = 0;
  };

  /// When the first of some transfers ends, and when the last.
  struct Span {
    Picoseconds first = 0;
    Picoseconds last = 0;
  };

  Span send(const DramTiming::Access& transfer);
  unsigned trainLength(unsigned transferBytes, std::uint64_t bytesLeft) const;
  Span sendTrain(const DramTiming::Access& train, unsigned transfers);
  Picoseconds timeOnBus(std::uint64_t bytes) const;

  Clock& clock_;
  const BusMaster::Config bus_;
  const Config config_;
  const CycleTimes times_;
  const Picoseconds transferTime_ = timeOnBus(bus_.transferBytes);
  Dram& dram_;
  const unsigned outstanding_ = bus_.outstanding * config_.lines;
  const unsigned queueDepth_ = dram_.queueDepth() * config_.lines;
  const bool isAlone_;
  const bool sendsTrains_;
  Ends ends_{outstanding_};
  Picoseconds lastBeatEnd_ = 0;
  Picoseconds freeAt_ = 0;  ///< for the next transfer
  std::uint64_t transfers_ = 0;
};

}  // namespace joinsim::memory
