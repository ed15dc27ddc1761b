#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "modules/memory/bus_master.h"
#include "modules/memory/dmi_cache.h"
#include "tlm_sockets/clock/timeline.h"

namespace joinsim::memory {

/// The BusMaster for fast timing. It calls b_transport ahead of simulated time, and uses DMI where
/// the target offers it.
///
/// Transfers overlap through their delay annotations. The master runs ahead by at most TLM's global
/// quantum, or its clock's quantum if none is set. A DMI latency is per byte, as IEEE 1666 has it.
class BlockingBusMaster final : public BusMaster {
 public:
  BlockingBusMaster(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                    unsigned ports);

  void restart() override { dmi_ = {}; }

 private:
  /// A thread for each port, so that a target that waits holds up that port alone.
  struct Worker : sc_core::sc_module {
    SC_HAS_PROCESS(Worker);
    Worker(const sc_core::sc_module_name& name, BlockingBusMaster& owner, Access& served);
    void run();
    /// Workers that are due at one instant go in the order of their ports.
    void awaitTurn();

    BlockingBusMaster& master;
    Access& access;
    sc_core::sc_event begun;
    std::optional<sc_core::sc_time> dueAt;
    bool isIdle = false;
  };

  void begin(unsigned port, const sc_core::sc_time& delay) override;
  void serve(Worker& worker);
  sc_core::sc_time quantum() const;
  /// Each of these two returns the time at which the transfer ends.
  sc_core::sc_time copyDirectly(Transfer& transfer, const tlm::tlm_dmi& region,
                                const sc_core::sc_time& at);
  sc_core::sc_time transport(Transfer& transfer, const sc_core::sc_time& at);

  tlm::tlm_sync_enum nb_transport_bw(Payload& /*payload*/, tlm::tlm_phase& /*phase*/,
                                     sc_core::sc_time& /*delay*/) override {
    return tlm::TLM_ACCEPTED;
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) override {
    dmi_.invalidate(first, last);
  }

  std::vector<std::unique_ptr<Worker>> workers_;
  DmiCache dmi_;
  SerialResource bus_;
  SerialResource directMemory_;
};

}  // namespace joinsim::memory
