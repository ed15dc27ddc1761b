#include "platform/engines/dbmesh/testbed.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace joinsim::dbmesh {

MeshTestbed::MeshTestbed(const sc_core::sc_module_name& name, Clock& clock,
                         const Hardware& hardware, const Program& program, const JoinPlan& plan,
                         Answer& answer)
    : JoinTestbed(name, clock, program, plan, answer),
      hardware_(hardware),
      mesh_("mesh", clock, hardware.mesh) {}

std::uint64_t MeshTestbed::results() const {
  std::uint64_t sum = 0;
  for (const auto& pipeline : mesh_.pipelines()) sum += pipeline->results();
  return sum;
}

MeshJoin::Table MeshTestbed::store(const Tuples& tuples, const MeshJoin& join,
                                   std::uint64_t& freeAddress) {
  const std::size_t recordWords = std::size_t{join.packets} * join.packetWords;
  const std::uint64_t end = freeAddress + tuples.size() * recordWords * sizeof(Value);
  if (end > hardware_.mesh.memory.bytes) throw MemoryFull(end, hardware_.mesh.memory.bytes);
  std::vector<std::size_t> places(tuples.size());
  std::iota(places.begin(), places.end(), 0);
  // The tuples come sorted, which would put their matches next to each other, so shuffle them.
  shuffle(places, mesh_.random());
  std::vector<Value> words(tuples.size() * recordWords);
  for (std::size_t row = 0; row < tuples.size(); ++row) {
    std::ranges::copy(tuples[row], &words[places[row] * recordWords]);
  }
  debugTransfer(mesh_.memory(), tlm::TLM_WRITE_COMMAND, freeAddress,
                std::as_bytes(std::span(words)));
  return {std::exchange(freeAddress, end), tuples.size()};
}

void MeshTestbed::join(const Rule& rule, const RulePlan& /*plan*/) {
  std::vector<Atom> atoms = joinedAtoms(rule);
  const auto sizeOf = [&](const Atom& atom) {
    return tuplesOf(rule, atom, variablesOf(atom)).size();
  };
  if (sizeOf(atoms[0]) < sizeOf(atoms[1])) std::swap(atoms[0], atoms[1]);
  RecordLayout layout(rule, atoms[0], atoms[1], hardware_);

  // A row of the DRAM for each port, so that the ports fall in different banks.
  const memory::DramSpec& dram = hardware_.mesh.memory.dram;
  const std::uint64_t regionBytes = std::uint64_t{dram.rowBytes} * dram.channels;
  std::uint64_t freeAddress = 0;
  for (const auto& pipeline : mesh_.pipelines()) {
    for (unsigned port = 0; port < hardware_.mesh.pipeline.ports;
         ++port, freeAddress += regionBytes) {
      pipeline->port(port).setRegion(
          regionFor(rule, layout.result, mesh_.memory(), freeAddress, regionBytes));
    }
  }
  layout.join.probe = store(tuplesOf(rule, atoms[0], layout.probe), layout.join, freeAddress);
  layout.join.build = store(tuplesOf(rule, atoms[1], layout.build), layout.join, freeAddress);
  mesh_.run(layout.join);
}

std::vector<TimeSpent> MeshTestbed::breakdown(Cycles elapsed) const {
  const NamedCounts counters = countersOf(mesh_);
  const CounterReader reader(counters, elapsed, 1);
  std::vector<TimeSpent> spent{
      {"probing", static_cast<double>(reader.sum("pipeline.feed_cycles"))},
      {"back_pressure", static_cast<double>(reader.sum("pipeline.stopped_cycles"))},
      {"loading", static_cast<double>(reader.sum("pipeline.load_cycles"))}};
  const auto all = static_cast<double>(elapsed.count() * mesh_.pipelines().size());
  spent.push_back(
      {"idle", std::max(all - spent[0].amount - spent[1].amount - spent[2].amount, 0.0)});
  return spent;
}

}  // namespace joinsim::dbmesh
