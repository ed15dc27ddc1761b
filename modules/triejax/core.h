#pragma once

#include "modules/memory/cache.h"
#include "modules/memory/main_memory.h"
#include "modules/triejax/cupid.h"

namespace joinsim::triejax {

/// TrieJax: a multithreaded core that joins tries (the paper's Figure 7), with its caches and DRAM
/// (Table 3).
class Core : public Block {
 public:
  struct Config {
    unsigned threads = 32;
    Cupid::Multithreading multithreading = Cupid::Multithreading::combined;
    unsigned lubs = 1;
    unsigned midwives = 2;
    Cycles step{6};
    bool loadsInOrder = true;
    bool bypassesCaches = true;
    memory::ResultCache::Config resultCache;
    memory::WriteBuffer::Config writeBuffer;
    memory::Cache::Config l1{
        .bytes = 32 << 10, .ways = 8, .banks = 2, .latency = 4_cy, .fetchesOnWrite = true};
    memory::Cache::Config l2{.bytes = 32 << 10, .ways = 8, .banks = 1, .latency = 8_cy};
    memory::Cache::Config llc{.bytes = 20 << 20, .ways = 20, .banks = 8, .latency = 30_cy};
    memory::MainMemory::Config memory;

    // Without reordering, each line that is written back would cost a row conflict and a bus
    // turnaround.
    Config() {
      memory.dram.channels = 2;
      memory.dram.reorders = true;
    }
    void declare(Parameters& parameters);
  };

  Core(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  Cupid& cupid() { return cupid_; }
  const Cupid& cupid() const { return cupid_; }
  memory::Cache& llc() { return llc_; }
  memory::WriteBuffer& writeBuffer() { return writeBuffer_; }
  /// Memory as the core sees it, for debug transport.
  tlm::tlm_fw_transport_if<>& memory() { return l1_; }
  /// Memory as the write buffer sees it, for debug transport.
  tlm::tlm_fw_transport_if<>& resultMemory() { return *writeBuffer_.memory()[0]; }

 private:
  memory::MainMemory dram_;
  memory::Cache llc_;
  memory::Cache l2_;
  memory::Cache l1_;
  memory::WriteBuffer writeBuffer_;
  std::unique_ptr<memory::ResultCache> resultCache_;
  std::vector<std::unique_ptr<Lub>> lubs_;
  std::vector<std::unique_ptr<Midwife>> midwives_;
  MatchMaker matchMaker_;
  Cupid cupid_;
};

}  // namespace joinsim::triejax
