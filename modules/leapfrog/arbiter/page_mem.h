#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/leapfrog/types/trie_node.h"
#include "modules/memory/storage.h"
#include "tlm_sockets/clock/timeline.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// The interface of on-chip global memory. PageMem implements it, and so does the wrapper of a
/// user's memory.
class PageMemBase : public Block {
 public:
  struct Sizes {
    std::uint64_t bytes = 0;
    unsigned streams = 1;
    unsigned portBClients = 1;
  };

  virtual TargetSocket& portA(unsigned stream) = 0;
  virtual TargetSocket& portB(unsigned client) = 0;

 protected:
  using Block::Block;
};

using PageMemFactory = std::function<std::unique_ptr<PageMemBase>(const char* name, Clock&,
                                                                  const PageMemBase::Sizes&)>;

/// Global memory: a dual-port BRAM that holds every trie (thesis 5.3).
///
/// Ports: `portA()` streams pages to the units. `portB()` carries all other reads and writes, such
/// as the evaluator's, first come, first served, and takes debug transport. Neither port delays the
/// other.
/// Timing: port A responds with the first line after `read` cycles, and gives another every `line`
/// cycles, recording each time in the Beats extension. Without Beats it responds after the last
/// line. Port A has one bank per stream, and pages are interleaved across the banks. On port B a
/// whole line is written in `write` cycles; a partly written line is read first.
class PageMem final : public PageMemBase {
 public:
  struct Config {
    Cycles read{1};
    Cycles line{1};
    Cycles write{1};

    void declare(Parameters& parameters);
  };

  PageMem(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
          const Sizes& sizes);

  TargetSocket& portA(unsigned stream) override { return portA_[stream]->socket; }
  TargetSocket& portB(unsigned client) override { return portB_[client]->socket; }

 private:
  SerialResource& bankOf(const Payload& page);
  Cycles stream(Payload& payload, Cycles at);
  Cycles access(Payload& payload, Cycles at);
  Cycles writeTime(std::uint64_t address, std::uint64_t bytes);

  Clock& clock_;
  const Config config_;
  memory::Storage storage_;
  std::vector<std::unique_ptr<TargetPort>> portA_;
  std::vector<std::unique_ptr<TargetPort>> portB_;
  std::vector<SerialResource> portABanks_;
  SerialResource portBQueue_;

  Track portBActivity_{*this, "port_b", Track::Kind::state, {"", "read", "write"}};
  Counter portBCycles_{*this,
                       {"port_b_cycles", "cycles",
                        "Cycles in which port B of global memory, which carries "
                        "everything but page streams, was busy"}};
  Counter streamed_{*this,
                    {"lines_streamed", "lines",
                     "Lines read through port A of global memory, which streams pages to "
                     "the units"}};
  Counter linesRead_{*this,
                     {"lines_read", "lines",
                      "Lines read through port B of global memory, which carries "
                      "everything but page streams"}};
  Counter linesWritten_{
      *this, {"lines_written", "lines", "Lines written to global memory, all through its port B"}};
  Counter merged_{*this,
                  {"read_modify_writes", "lines",
                   "Lines of global memory that were only partly written, and so had to "
                   "be read first"}};
};

}  // namespace joinsim::leapfrog
