#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "tlm_sockets/extensions.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::memory {

/// A bus master that carries the memory accesses of several blocks over one TLM base-protocol
/// socket, to any target.
///
/// Ports: `port(i)` for each block; `socket` towards the bus.
/// Timing: an access is split into aligned transfers whose length is a power of two, several of
/// which may be in flight. A transfer occupies the bus for one cycle per beat. The access is
/// answered when all its transfers have ended. If it has a Beats extension, each line's time is
/// recorded there.
class BusMaster : public Block, protected tlm::tlm_bw_transport_if<>, tlm::tlm_mm_interface {
 public:
  enum class Transport : std::uint8_t { automatic, blocking, nonBlocking };

  struct Config {
    unsigned transferBytes = 64;
    unsigned outstanding = 32;
    bool dmi = true;
    Transport transport = Transport::automatic;
    unsigned bits = kBusBits;  ///< the width of the bus

    /// The length of the first transfer of an access of `bytes` bytes.
    unsigned lengthAt(std::uint64_t address, std::uint64_t bytes) const {
      const std::uint64_t aligned = std::uint64_t{1} << std::countr_zero(address | transferBytes);
      return static_cast<unsigned>(std::min(aligned, std::bit_floor(bytes)));
    }
    void declare(Parameters& parameters);
  };

  static constexpr Counter::Description kTransfers{"transfers", "transfers",
                                                   "Transactions on the memory bus, including "
                                                   "those made through TLM's direct memory "
                                                   "interface (DMI)"};

  /// Makes the subclass that suits the clock's timing mode.
  static std::unique_ptr<BusMaster> make(const char* name, Clock& clock, const Config& config,
                                         unsigned ports);

  InitiatorSocket socket{"socket"};

  TargetSocket& port(unsigned index) { return accesses_[index]->port.socket; }

  /// Sends no more of a port's access, which then fails.
  void cancel(unsigned port);

  std::string waitingFor() const override;

 protected:
  /// The access that a port is busy with. Times are the kernel's.
  struct Access {
    Access(BusMaster& master, unsigned index);

    TargetPort port;
    std::uint64_t unsentBytes = 0;
    unsigned inFlight = 0;
    sc_core::sc_time startsAt;
    sc_core::sc_time lastBeatEnd;
    sc_core::sc_time lastEnd;
    Beats* beats = nullptr;
    std::vector<unsigned> endedBytes;  ///< bytes transferred so far, for each line of `beats`
  };

  struct Transfer : Payload {
    using Payload::Payload;

    Access* access = nullptr;
    std::uint64_t address = 0;  ///< as it was sent
    std::uint64_t offset = 0;   ///< within its access
    unsigned bytes = 0;
  };

  BusMaster(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
            unsigned ports);

  /// Is called when a port has a new access, which starts after `delay`.
  virtual void begin(unsigned port, const sc_core::sc_time& delay) = 0;

  Transfer& nextTransfer(Access& access);
  /// How long a transfer occupies the bus.
  sc_core::sc_time beatsOf(const Transfer& transfer) const {
    return clock_.durationOf(
        Cycles((8 * transfer.get_data_length() + config_.bits - 1) / config_.bits));
  }
  /// Ends a transfer at `at`. The last transfer also ends its access. A failed transfer cancels the
  /// unsent ones, and its address is left in the access's payload.
  void complete(Transfer& transfer, const sc_core::sc_time& at);

  Clock& clock() const { return clock_; }
  const Config& config() const { return config_; }
  Access& accessOf(unsigned port) { return *accesses_[port]; }
  unsigned ports() const { return static_cast<unsigned>(accesses_.size()); }

 private:
  void take(unsigned port, Payload& payload, Cycles at);
  void noteBeats(const Transfer& transfer, const sc_core::sc_time& at);
  void respondIfEnded(Access& access);
  unsigned debug(Payload& payload);
  void free(Payload* payload) override;

  Clock& clock_;
  const Config config_;
  std::vector<std::unique_ptr<Access>> accesses_;
  std::deque<Transfer> transfers_;
  std::vector<Transfer*> spareTransfers_;

  Counter transferCount_{*this, kTransfers};
};

}  // namespace joinsim::memory
