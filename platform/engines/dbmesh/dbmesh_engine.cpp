#include "platform/engines/dbmesh/dbmesh_engine.h"

#include <fmt/format.h>

#include "platform/engines/common/configured_engine.h"
#include "platform/engines/dbmesh/testbed.h"
#include "platform/engines/dbmesh/verdict.h"
#include "platform/support/wording.h"

namespace joinsim::dbmesh {
namespace {

class MeshEngine final : public ConfiguredEngine<Hardware> {
 public:
  // The paper gives no clock.
  MeshEngine() : ConfiguredEngine(315) {}

  std::string shape() const override {
    return fmt::format("{} of {} elements and {}", counted(config_.mesh.pipelines(), "pipeline"),
                       config_.mesh.pipeline.length, counted(config_.mesh.pipeline.ports, "port"));
  }

  bool followsJoinPlan() const override { return false; }

  std::string explainMemory() const override {
    std::string text;
    for (const Rule& rule : program().rules) {
      const std::vector<Atom> atoms = joinedAtoms(rule);
      const MeshJoin join = RecordLayout(rule, atoms[0], atoms[1], config_).join;
      text += fmt::format("  {}\n    records of {}, results of {}\n", program().textOf(rule),
                          counted(join.packets, "packet"), join.resultPackets());
    }
    return text;
  }

  std::optional<memory::DramKind> dramKind() const override { return config_.mesh.memory.kind; }

  Assessment assess(const CounterReader& run) const override {
    const Mesh::Config& mesh = config_.mesh;
    const std::uint64_t packetBytes = config_.packetWords * sizeof(Value);
    const std::uint64_t ports = std::uint64_t{mesh.pipelines()} * mesh.pipeline.ports;
    const std::uint64_t wholeRecords = mesh.pipeline.mapping == Mapping::naive
                                           ? mesh.pipelines() * (config_.recordPackets - 1)
                                           : 0;
    // An element has four buffers and a register. Those are flip-flops, so a word that moves is
    // charged as an operation, and not as an access to an SRAM.
    const CostPart elements{.name = "mesh",
                            .onChipBytes = (5 * std::uint64_t{mesh.width} + wholeRecords) *
                                           mesh.pipeline.length * packetBytes,
                            .operations = run.sum("pipeline.moves") * config_.packetWords +
                                          run.sum("processing_chain.comparisons")};
    const std::uint64_t portBytes =
        std::uint64_t{mesh.pipeline.writeBuffer.lines} * memory::kCacheLineBytes;
    const CostPart buffers{.name = "ports",
                           .onChipBytes = ports * portBytes,
                           .buffers = {2 * run.dramBytes(mesh.memory.dram) / 8, portBytes}};
    return {{{"the processing chains", 0, run.share(run.largest("pipeline.feed_cycles"))},
             {"the transfer networks", 1, run.share(run.largest("pipeline.stopped_cycles"))},
             run.dramLoad(mesh.memory.dram, 2)},
            verdictOn(config_, run),
            {elements, buffers, run.dramCost(mesh.memory.dram)},
            run.dramBytes(mesh.memory.dram)};
  }

  std::unique_ptr<Testbed> elaborate(const char* name, Clock& clock,
                                     Answer& answer) const override {
    return std::make_unique<MeshTestbed>(name, clock, config_, program(), plan(), answer);
  }

 private:
  void check(const Settings& settings) override {
    if (config_.mesh.pipelines() == 0) {
      const Setting* width = settings.find("hardware.width");
      throw InputError(
          (width != nullptr ? width : settings.find("hardware.ports"))->where,
          fmt::format("hardware.width is out of range: it is {}, and a pipeline takes {} rows",
                      config_.mesh.width, config_.mesh.pipeline.rows()));
    }
    requirePlainJoins(program(), "dbmesh", true);
    for (const Rule& rule : program().rules) {
      const std::vector<Atom> atoms = joinedAtoms(rule);
      if (atoms.size() != 2) {
        throw Unsupported(rule.where, "the dbmesh engine does not support a join of " +
                                          counted(atoms.size(), "atom") + ", only of two");
      }
      [[maybe_unused]] const RecordLayout fits(rule, atoms[0], atoms[1], config_);
    }
  }
};

}  // namespace

std::unique_ptr<Engine> makeEngine() {
  return std::make_unique<MeshEngine>();
}

}  // namespace joinsim::dbmesh
