#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/leapfrog/types/trie_node.h"
#include "tlm_sockets/clock/port_calendar.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// A unit's dual-port BRAM (thesis 3.3.1).
///
/// Ports: a socket per reader, each reading within one 512-bit line; `writer()` takes whole lines.
/// Timing: each bank's read port serves one read a cycle. Lines go to the banks in turn, and a
/// crossbar to several of them adds its latency. The write port works beside them, and a burst
/// holds it for the write time of each line. Beats say when each line can be written, and come
/// back with when it has been. Lines that come as a Loan are timed, and left where they are.
class SharedMem : public Block {
 public:
  struct Config {
    Cycles read{1};
    Cycles lineWrite{1};
    unsigned banks = 1;
    Cycles crossbar{1};

    Cycles readLatency() const { return banks > 1 ? read + crossbar : read; }
    void declare(Parameters& parameters);
  };

  SharedMem(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
            unsigned readers, std::size_t nodes);

  TargetSocket& reader(unsigned index) { return readers_[index]->socket; }
  TargetSocket& writer() { return writer_.socket; }

  /// As admit(), for a read of a memory of so many bytes.
  static bool admitRead(Payload& payload, std::uint64_t bytes);

  /// Reads may have waited for their bank before they come here, for as long as this says.
  void countAsConflicts(std::function<Cycles()> waited) { waitedBefore_ = std::move(waited); }

 private:
  Cycles read(Payload& payload, Cycles at);
  bool grantDirect(Payload& payload, tlm::tlm_dmi& dmi);
  void write(Payload& payload, Cycles at);
  std::span<unsigned char> bytes();

  Clock& clock_;
  const Config config_;
  std::vector<TrieNode> nodes_;
  std::vector<std::unique_ptr<TargetPort>> readers_;
  TargetPort writer_;
  PortCalendar readPorts_;
  std::function<Cycles()> waitedBefore_ = [] { return 0_cy; };
  Cycles writePortFreeAt_;

  Counter reads_{*this,
                 {"reads", "reads", "Reads served, each holding a read port for a cycle"},
                 [this] { return readPorts_.bookings(); }};
  Counter conflictCycles_{*this,
                          {"conflict_cycles", "cycles", "Time that reads waited for the port"},
                          [this] { return (waitedBefore_() + readPorts_.waited()).count(); }};
  Track reading_{*this, "read_port", Track::Kind::state, {"", "read"}};
  Track writing_{*this, "write_port", Track::Kind::state, {"", "write"}};
  Counter lineWrites_{*this, {"line_writes", "lines", "Lines written"}};
};

}  // namespace joinsim::leapfrog
