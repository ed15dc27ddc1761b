#pragma once

#include <joinsim/blocks.h>
#include <utility>

#include "modules/base/block.h"
#include "modules/leapfrog/core/node_reader.h"

namespace joinsim::leapfrog {

/// Measures the time for which at least one read was in flight, over a group of ReadProbes.
class WaitMeter {
 public:
  void add(Cycles from, Cycles to, Cycles onMisses);
  Cycles lastArrival() const { return coveredUntil_; }
  /// The wait since the last call.
  MemoryWait take() { return std::exchange(wait_, {}); }

 private:
  Cycles coveredUntil_;
  MemoryWait wait_;
};

/// Checks, counts and times the reads on one memory socket of a user's block. The probe adds no
/// cycle, and grants no DMI, which would bypass the timing of the page cache.
class ReadProbe : public Block {
 public:
  ReadProbe(const sc_core::sc_module_name& name, Clock& clock, blocks::InitiatorSocket& user,
            WaitMeter& meter);

  InitiatorSocket& memory() { return out_.socket; }

 private:
  void pass(Payload& request, Cycles at);
  void finish(Cycles at);

  const blocks::InitiatorSocket& user_;
  WaitMeter& meter_;
  TargetPort in_;
  InitiatorPort out_;
  ReusedPayload payload_;
  MissStall& missStall_ = payload_.attach<MissStall>();
  Cycles sentAt_;
  Cycles endedAt_;
  Counter reads_{*this,
                 {"reads", "reads", "Reads that a user's block made through this memory socket"}};
  Counter nodes_{
      *this, {"nodes", "nodes", "Trie nodes that a user's block read through this memory socket"}};
};

std::vector<std::unique_ptr<ReadProbe>> probeAll(
    Clock& clock, sc_core::sc_vector<blocks::InitiatorSocket>& sockets, WaitMeter& meter);

}  // namespace joinsim::leapfrog
