#pragma once

#include "modules/memory/main_memory.h"
#include "modules/memory/router.h"
#include "modules/memory/ssd.h"
#include "modules/plasticine/grid.h"

namespace joinsim::plasticine {

/// A Plasticine-like accelerator for hash joins (the paper's section 6.1): a grid of memory and
/// compute units, a DRAM, and an SSD that holds the addresses beyond the DRAM.
class Chip : public Block {
 public:
  struct Config {
    Grid::Config grid;
    memory::WriteBuffer::Config writeBuffer{.lines = 256};
    memory::MainMemory::Config memory{.bytes = 251'000'000'000};
    memory::Ssd::Config ssd;

    // Four channels of DDR3-1600 sustain the paper's 49 GB/s.
    Config() { memory.dram.channels = 4; }
    void declare(Parameters& parameters);
  };

  Chip(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  /// For debug transport.
  tlm::tlm_fw_transport_if<>& memory() { return router_; }

  /// Hands out memory from address 0 upwards, until freeAll(). Throws MemoryFull.
  std::uint64_t allocate(std::uint64_t bytes);
  void freeAll() { used_ = 0; }

  // For an SC_THREAD. Each partitions the tables, and then joins them.
  std::uint64_t count(const HashJoin& join);
  std::uint64_t deliver(const HashJoin& join, const memory::ResultRegion& region);
  Table materialise(const HashJoin& join);

  const Grid& grid() const { return grid_; }
  const Partitioner& partitioner() const { return partitioner_; }

 private:
  Grid::Inputs partition(const HashJoin& join);

  const std::uint64_t capacity_;
  std::uint64_t used_ = 0;
  memory::MainMemory dram_;
  memory::Ssd ssd_;
  memory::Router router_;
  memory::WriteBuffer writeBuffer_;
  Partitioner partitioner_;
  Grid grid_;
};

}  // namespace joinsim::plasticine
