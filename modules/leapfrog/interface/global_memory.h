#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "modules/leapfrog/arbiter/page_mem.h"
#include "modules/leapfrog/interface/address_decoder.h"
#include "modules/memory/bus_master.h"
#include "modules/memory/cache.h"
#include "modules/memory/dram_bus.h"
#include "modules/memory/main_memory.h"

namespace joinsim::leapfrog {

/// Builds global memory, which holds the tries, and gives each client a socket. The memory is a
/// PageMem (BRAM), or a bus that leads to a Dram, through a Cache if there is one, or out of the
/// accelerator. Its blocks become children of the module that constructs it.
///
/// Results have to leave the chip, so by default a PageMem comes with a DRAM for them, at the
/// address JOINSIM_RESULT_DRAM.
class GlobalMemory {
 public:
  enum class Kind : std::uint8_t { bram, ddr3, ddr4, hbm2, external };
  enum class ResultDestination : std::uint8_t { ddr3, ddr4, hbm2, globalMemory };

  /// The nodes that a job may use.
  struct Capacity {
    std::uint64_t nodes = 0;
    bool isSetByRtl = false;  ///< limited by the RTL's PageMem, and not by the address width
  };

  struct Config {
    Kind kind = Kind::bram;
    ResultDestination results = ResultDestination::ddr3;
    unsigned addressBits = 26;
    std::uint64_t rtlBytes = 1 << 20;
    PageMem::Config bram;
    memory::BusMaster::Config bus;
    memory::DramLink::Config link;
    memory::Cache::Config cache{.bytes = 0, .writesThrough = true};
    memory::DramSpec dram = memory::kDdr3;
    bool sharesDram = false;  ///< with other initiators, which get the DRAM's last port
    bool isRtl = false;
    PageMemFactory makePageMem;

    std::uint64_t nodes() const { return std::uint64_t{1} << addressBits; }
    std::uint64_t bytes() const { return nodes() * kNodeBytes + kControlBytes; }
    Capacity capacity() const;
    bool isDram() const { return kind != Kind::bram && kind != Kind::external; }
    /// Whether a DramBus can connect this memory. Only a DramBus supports `link` and private links.
    bool takesDramBus() const {
      return isDram() && cache.bytes == 0 &&
             bus.transport == memory::BusMaster::Transport::automatic;
    }
    /// The lines that the memory's bus carries in a cycle.
    unsigned linesAtOnce() const { return takesDramBus() ? link.lines : 1; }
    bool needsCrossbarFor(unsigned privateLinks) const {
      return privateLinks > 0 || linesAtOnce() > 1;
    }
    /// A crossbar carries one burst a cycle for each channel.
    memory::DramSpec dramBehindCrossbar(memory::Picoseconds period) const;
    bool hasResultDram() const {
      return kind == Kind::bram && results != ResultDestination::globalMemory;
    }
    /// Whether `results` asks for a kind of DRAM that is not there.
    bool ignoresResults() const {
      return results != ResultDestination::ddr3 && results != ResultDestination::globalMemory &&
             dramKind() != static_cast<memory::DramKind>(results);
    }
    /// The kind of DRAM that is global memory or holds the results, if there is any.
    std::optional<memory::DramKind> dramKind() const;
    void declare(Parameters& parameters);
  };

  /// Bytes that the accelerator's own memory has beyond its nodes, for a descriptor and a result
  /// ring.
  static constexpr std::uint64_t kControlBytes = 1 << 24;

  /// Bytes that a shared DRAM has for other initiators, from the address Config::bytes() on.
  static constexpr std::uint64_t kGuestBytes = 1 << 26;

  /// Clients are numbered in the order of these groups.
  struct Clients {
    unsigned streams = 0;  ///< that stream pages
    unsigned others = 0;
    unsigned withResults = 0;   ///< that also reach the result DRAM
    unsigned privateLinks = 0;  ///< to a DRAM, among which the streams are shared out
  };

  GlobalMemory(Clock& clock, const Config& config, const Clients& clients);

  TargetSocket& client(unsigned index);
  /// Sends no more of what a client has asked for, if it is on a bus.
  void cancel(unsigned client) {
    if (bus_) bus_->cancel(client);
    if (dramBus_) dramBus_->cancel(client);
  }
  /// The socket that the platform must bind, if the memory is external.
  InitiatorSocket* external() { return bus_ && !dram_ ? &bus_->socket : nullptr; }
  /// The socket for other initiators, if the DRAM is shared.
  TargetSocket& guestPort() { return dram_->port(dram_->ports() - 1); }

 private:
  void makeBram(Clock& clock, const Config& config);
  void makeBus(Clock& clock, const Config& config);

  const Clients clients_;
  std::unique_ptr<PageMemBase> pageMem_;
  std::vector<std::unique_ptr<AddressDecoder>> decoders_;
  std::unique_ptr<memory::Dram> dram_;  ///< global memory, or the one for results
  std::unique_ptr<memory::Cache> cache_;
  std::unique_ptr<memory::BusMaster> bus_;
  std::unique_ptr<memory::DramBus> dramBus_;  ///< used in place of bus_
};

}  // namespace joinsim::leapfrog
