#pragma once

#include "modules/dbmesh/pipeline.h"
#include "modules/memory/main_memory.h"

namespace joinsim::dbmesh {

/// DB-Mesh: a grid of elements that joins two tables by comparing every pair of records (the
/// paper's Figure 1), and its DRAM. The grid is divided into as many pipelines as its rows allow.
class Mesh : public Block {
 public:
  struct Config {
    Pipeline::Config pipeline;
    unsigned width = 24;
    unsigned seed = 1;
    // The paper names no memory.
    memory::MainMemory::Config memory{.kind = memory::DramKind::hbm2, .dram = memory::kHbm2};

    unsigned pipelines() const { return width / pipeline.rows(); }
    void declare(Parameters& parameters);
  };

  Mesh(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  /// For debug transport.
  tlm::tlm_fw_transport_if<>& memory() { return dram_; }
  std::span<const std::unique_ptr<Pipeline>> pipelines() const { return pipelines_; }
  Random& random() { return random_; }

  /// For an SC_THREAD: returns when all results are written.
  void run(const MeshJoin& join);

 private:
  Clock& clock_;
  Random random_;
  memory::MainMemory dram_;
  std::vector<std::unique_ptr<Pipeline>> pipelines_;
  sc_core::sc_event ended_;
};

}  // namespace joinsim::dbmesh
