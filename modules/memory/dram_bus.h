#pragma once

#include <memory>
#include <vector>

#include "modules/memory/bus_master.h"
#include "modules/memory/cycle_times.h"
#include "modules/memory/dram.h"
#include "tlm_sockets/clock/round_robin.h"

namespace joinsim::memory {

/// The bus to a Dram that nobody else uses.
///
/// Ports: `port(i)` for each block.
/// Timing: that of a PipelinedBusMaster on a port of the Dram, with the ports in turn. Nothing can
/// come between the transfers of an access, so all of them are booked when it gets the bus, which
/// saves the kernel five events for each. Accurate timing answers when the access has ended, and
/// fast timing at once. On a DRAM of one channel, fast timing also books runs of transfers as one.
class DramBus : public Block {
 public:
  DramBus(const sc_core::sc_module_name& name, Clock& clock, const BusMaster::Config& config,
          unsigned ports, Dram& dram);

  TargetSocket& port(unsigned index) { return ports_[index]->in.socket; }

  /// Fails a port's access, unless it has the bus already.
  void cancel(unsigned port);

  void restart() override { turns_.restart(); }

 private:
  struct Port {
    Port(DramBus& bus, unsigned index);

    TargetPort in;
    Process respond;
    bool waitsForBus = false;
  };

  /// When the latest transfers end, in order.
  class Ends {
   public:
    explicit Ends(unsigned most);

    void add(Picoseconds end);
    /// From when fewer than `limit` transfers are under way.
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

  void take(unsigned port, Payload& payload, Cycles at);
  void grant();
  Cycles serve(Payload& payload, Cycles at);
  Span send(const DramTiming::Access& transfer);
  unsigned trainLength(unsigned transferBytes, std::uint64_t bytesLeft) const;
  Span sendTrain(const DramTiming::Access& train, unsigned transfers);
  Picoseconds timeOnBus(std::uint64_t bytes) const;

  Clock& clock_;
  const BusMaster::Config config_;
  const CycleTimes times_;
  const Picoseconds transferTime_ = timeOnBus(config_.transferBytes);
  Dram& dram_;
  const bool sendsTrains_;
  std::vector<std::unique_ptr<Port>> ports_;
  Process grant_{clock_, Phase::observe, [this] { grant(); }};
  RoundRobin turns_;
  Ends ends_;
  Picoseconds lastBeatEnd_ = 0;
  Picoseconds freeAt_ = 0;  ///< for the next transfer

  Counter transferCount_{*this, BusMaster::kTransfers};
};

}  // namespace joinsim::memory
