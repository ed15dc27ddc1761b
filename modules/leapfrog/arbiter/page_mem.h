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

/// What the accelerator needs of its on-chip global memory: PageMem, or a user's block.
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
/// Ports: `portA()` streams lines out; `portB()` reads and writes nodes and lines, and takes debug
/// transport; its clients are served as they come. Neither port delays the other.
/// Timing: port A responds with the first line after the read time, then gives a line per line
/// time, which it tells in the Beats; without those it responds after the last. With several
/// streams it has as many banks, which take the pages in turn. On port B a whole line is written in
/// the write time; part of a line is read first.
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
  Counter portBCycles_{*this, {"port_b_cycles", "cycles", "Time for which port B was busy"}};
  Counter streamed_{*this, {"lines_streamed", "lines", "Lines read through port A"}};
  Counter linesRead_{*this, {"lines_read", "lines", "Lines read through port B"}};
  Counter linesWritten_{*this, {"lines_written", "lines", "Lines written through port B"}};
  Counter merged_{*this, {"read_modify_writes", "lines", "Of those, lines that were read first"}};
};

}  // namespace joinsim::leapfrog
