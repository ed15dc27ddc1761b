#pragma once

#include <memory>
#include <vector>

#include "modules/memory/dram_link.h"
#include "tlm_sockets/clock/round_robin.h"

namespace joinsim::memory {

/// The interconnect to the accelerator's own Dram: a common bus, and any number of private links.
///
/// Ports: `port(i)` for each block.
/// Timing: the common bus and each private link are DramLinks. With its default width and latency,
/// a link takes the same time as a PipelinedBusMaster on a port of the Dram. The common bus is
/// granted round robin, and a private link in order of request. The transfers of an access are
/// never interleaved with others, so all are booked when the access gets its link, which saves five
/// kernel events per transfer. Accurate timing responds when the access has ended, and fast timing
/// at once.
class DramBus : public Block {
 public:
  /// How many ports the bus has. The first `streams` of them carry page streams.
  struct Ports {
    unsigned all = 0;
    unsigned streams = 0;
    unsigned privateLinks = 0;  ///< if any, the streams' ports are spread evenly over them
    bool hasGuests = false;     ///< other initiators use the Dram's own ports
  };

  DramBus(const sc_core::sc_module_name& name, Clock& clock, const BusMaster::Config& config,
          const DramLink::Config& common, const Ports& ports, Dram& dram);

  TargetSocket& port(unsigned index) { return ports_[index]->in.socket; }

  /// Fails a port's access, unless it has its link already.
  void cancel(unsigned port);

  void restart() override { turns_.restart(); }

 private:
  struct Port {
    Port(DramBus& bus, unsigned index);

    TargetPort in;
    Process respond;
    DramLink* privateLink = nullptr;
    bool isAnsweredAtOnce = false;
    bool waitsForLink = false;
  };

  /// A request from a port that has a private link.
  struct Request {
    Cycles at;
    unsigned port = 0;

    friend auto operator<=>(const Request&, const Request&) = default;
  };

  void take(unsigned index, Payload& payload, Cycles at);
  void grant();
  void serve(Port& port, DramLink& link);
  std::uint64_t transfers() const;

  Clock& clock_;
  Dram& dram_;
  DramLink common_;
  std::vector<std::unique_ptr<DramLink>> privateLinks_;
  std::vector<std::unique_ptr<Port>> ports_;
  Process grant_{clock_, Phase::observe, [this] { grant(); }};
  RoundRobin turns_;
  std::vector<Request> requests_;  ///< in order

  Counter transferCount_{*this, BusMaster::kTransfers, [this] { return transfers(); }};
};

}  // namespace joinsim::memory
