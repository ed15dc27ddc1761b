#pragma once

#include <memory>
#include <vector>

#include "modules/memory/dram_link.h"
#include "tlm_sockets/clock/round_robin.h"

namespace joinsim::memory {

/// The way to a Dram of the accelerator's own: a common bus, and any number of private links.
///
/// Ports: `port(i)` for each block.
/// Timing: each is a DramLink. A plain one takes the time of a PipelinedBusMaster on a port of the
/// Dram. The ports of the common bus have it in turn, and those of a private link in the order of
/// asking. Nothing can come between the transfers of an access, so all of them are booked when it
/// gets the link, which saves the kernel five events for each. Accurate timing answers when the
/// access has ended, and fast timing at once.
class DramBus : public Block {
 public:
  /// The first ports are those that stream pages.
  struct Ports {
    unsigned all = 0;
    unsigned streams = 0;
    unsigned privateLinks = 0;  ///< which share the streams' ports evenly, if there are any
    bool hasGuests = false;     ///< on ports of the Dram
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

  /// Of a port with a private link.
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
