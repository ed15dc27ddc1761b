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

/// A unit's dual-port BRAM, which holds the pages of its PageCache for all its PEs (thesis 3.3.1).
///
/// Ports: a socket per reader, each reading within one 512-bit line; `writer()` takes whole lines.
/// Timing: each bank's read port serves one read a cycle. Lines are interleaved across the banks,
/// and with several banks a crossbar adds its latency. The write port is independent, and a burst
/// holds it for the write time of each line. A write's Beats say when each line can be written, and
/// are updated to when it was. Lines that come as a Loan are timed but not copied.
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

  /// As admit(), but also requires a read within one line. `bytes` is the size of the memory.
  static bool admitRead(Payload& payload, std::uint64_t bytes);

  /// Adds to conflict_cycles the time, given by `waited`, that reads waited for their bank before
  /// they got here.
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
                 {"reads", "reads",
                  "Reads of the unit's BRAM. Each occupies a bank's read port for one cycle"},
                 [this] { return readPorts_.bookings(); }};
  Counter conflictCycles_{*this,
                          {"conflict_cycles", "cycles",
                           "Cycles that reads of the unit's BRAM waited for a busy read port, "
                           "summed over the reads"},
                          [this] { return (waitedBefore_() + readPorts_.waited()).count(); }};
  Track reading_{*this, "read_port", Track::Kind::state, {"", "read"}};
  Track writing_{*this, "write_port", Track::Kind::state, {"", "write"}};
  Counter lineWrites_{*this,
                      {"line_writes", "lines", "512-bit lines written into the unit's BRAM"}};
};

}  // namespace joinsim::leapfrog
