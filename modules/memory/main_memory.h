#pragma once

#include "modules/memory/cycle_times.h"
#include "modules/memory/dram.h"
#include "tlm_sockets/annotated_port.h"

namespace joinsim::memory {

/// A Dram with an extra socket for the blocks of one clock. That socket completes each access in
/// the call and annotates its delay.
///
/// Ports: `socket`, for any number of blocks, with debug transport; and `ports` ordinary ports of a
/// Dram.
/// Timing: see DramTiming. Accesses through `socket` also take the controller's latency.
class MainMemory : public Dram, public AnnotatingTarget {
 public:
  struct Config {
    DramKind kind = DramKind::ddr3;
    std::uint64_t bytes = std::uint64_t{64} << 30;
    Picoseconds controller = 10'000;
    DramSpec dram = kDdr3;

    void declare(Parameters& parameters);
  };

  SharedTargetSocket socket{"socket"};

  MainMemory(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
             unsigned ports = 0);

  unsigned transport_dbg(Payload& payload) override { return debug(payload); }

 private:
  Picoseconds now() const override { return times_.startOf(clock_.now()); }
  Cycles access(Payload& payload, Cycles at) override;

  const CycleTimes times_;
  const Picoseconds controller_;
  Track reads_{*this, "reads_under_way"};
  Track writes_{*this, "writes_under_way"};
};

}  // namespace joinsim::memory
