#pragma once

#include <array>
#include <memory>
#include <vector>

#include "modules/leapfrog/core/intersector.h"
#include "modules/leapfrog/rtl/verilated_model.h"

class Vjoin_pins;

namespace joinsim::leapfrog {

/// Runs the Verilated leapfrog_join.sv as the join of one of the model's PEs, by driving its pins.
///
/// Ports: one memory socket per iterator.
/// Timing: the RTL's. In each cycle its outputs become calls into the model, its inputs are driven,
/// and its clock rises. The clock stops while the join is idle, so that a finished or deadlocked
/// simulation still runs out of events. A command's strobe belongs to the cycles before it takes
/// effect, and is clocked in no simulated time.
class RtlJoin final : public Intersector {
 public:
  static unsigned mostIterators();

  RtlJoin(const sc_core::sc_module_name& name, Clock& clock, unsigned iterators);
  ~RtlJoin() override;

  InitiatorSocket& memory(unsigned iterator) override { return readers_[iterator]->port.socket; }

  void lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) override;
  void unstall(Cycles at) override;
  void restore(const JoinSnapshot& snapshot, Cycles at) override;
  void save(JoinSnapshot& snapshot) const override;
  NodeAddress childStart(unsigned iterator) const override;

 private:
  /// Turns one iterator's reads into transactions.
  struct Reader {
    Reader(const char* name, Clock& clock);

    InitiatorPort port;
    ReusedPayload payload;
    MissStall& missStall = payload.attach<MissStall>();
    std::array<TrieNode, 2> nodes;
    Cycles sentAt = Cycles::never();
    Cycles arrival = Cycles::never();
  };

  void clockEdge();
  void strobe(std::uint8_t& pin);
  void tick();
  void serve(unsigned index, MemoryWait& waited);

  Clock& clock_;
  VerilatedModule<Vjoin_pins> rtl_;
  std::vector<std::unique_ptr<Reader>> readers_;
  Cycles missesCountedUntil_;
  Process tick_;

  Counter clocked_{*this,
                   {"clocked_cycles", "cycles", "Clock cycles simulated in the PE's RTL join"}};
};

}  // namespace joinsim::leapfrog
