#include "modules/dbmesh/mesh.h"

#include <algorithm>

namespace joinsim::dbmesh {

void Mesh::Config::declare(Parameters& parameters) {
  parameters.add(
      "width", width, "rows", {2, 512},
      "Rows of elements in the mesh (the paper's W). Each pipeline takes one row for each output "
      "port and two more, or one more with the naive mapping");
  pipeline.declare(parameters);
  parameters.add("seed", seed, "", {0, ~0U},
                 "Random seed for the order of the records in memory, the dynamic protocol's "
                 "transfer rows and the stalls of the output ports");
  parameters.addGroup("memory", memory);
}

Mesh::Mesh(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      clock_(clock),
      random_(config.seed),
      dram_("dram", clock, config.memory),
      pipelines_(
          makeNumbered<Pipeline>("pipeline", config.pipelines(), clock, config.pipeline, random_)) {
  for (const auto& pipeline : pipelines_) {
    pipeline->memory().bind(dram_.socket);
    for (unsigned port = 0; port < config.pipeline.ports; ++port) {
      pipeline->port(port).memory().bind(dram_.socket);
    }
  }
}

void Mesh::run(const MeshJoin& join) {
  clock_.catchUp();
  MeshJoin::Table rest = join.build;
  const auto nextBlock = [&](std::uint64_t most) {
    const MeshJoin::Table block{rest.address, std::min(most, rest.records)};
    rest = {rest.address + block.records * join.packets * join.packetWords * sizeof(Value),
            rest.records - block.records};
    return block;
  };
  std::size_t running = pipelines_.size();
  Cycles end;
  for (const auto& pipeline : pipelines_) {
    pipeline->start(join, nextBlock, [&](Cycles at) {
      end = std::max(end, at);
      if (--running == 0) clock_.notify(ended_);
    });
  }
  wait(ended_);
  clock_.waitUntil(end);
}

}  // namespace joinsim::dbmesh
