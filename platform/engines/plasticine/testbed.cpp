#include "platform/engines/plasticine/testbed.h"

#include <algorithm>

#include "platform/engines/plasticine/domains.h"

namespace joinsim::plasticine {

PlasticineTestbed::PlasticineTestbed(const sc_core::sc_module_name& name, Clock& clock,
                                     const Hardware& hardware, unsigned megahertz,
                                     const Program& program, const JoinPlan& plan, Answer& answer)
    : JoinTestbed(name, clock, program, plan, answer),
      hardware_(hardware),
      megahertz_(megahertz),
      chip_("chip", clock, hardware.chip) {}

void PlasticineTestbed::join(const Rule& rule, const RulePlan& /*plan*/) {
  const bool counts = hardware_.counts && program().isOnlyCounted(rule.head);
  constexpr std::uint64_t kRegionBytes = 1 << 16;
  chip_.freeAll();
  const std::uint64_t region = chip_.allocate(counts ? 0 : kRegionBytes);
  std::vector<Table> tables;
  Domains domains(rule.variables.size());
  for (const Atom& atom : joinedAtoms(rule)) {
    Table& table = tables.emplace_back(Table{variablesOf(atom)});
    const Tuples tuples = inOrder(tuplesOf(rule, atom, table.variables), hardware_.inputs);
    table.rows = tuples.size();
    table.address = chip_.allocate(table.bytes());
    debugTransfer(chip_.memory(), tlm::TLM_WRITE_COMMAND, table.address,
                  std::as_bytes(tuples.values()));
    domains.add(tuples, table.variables);
  }

  const PerformanceModel model(hardware_.chip, megahertz_, domains.sizes());
  const HashJoin last = Mapper(hardware_, model).lastJoin(tables, [&](const HashJoin& first) {
    return chip_.materialise(first);
  });
  std::uint64_t found = 0;
  isInLastJoin_ = true;
  if (counts) {
    deliverCount(rule, found = chip_.count(last));
  } else {
    found = chip_.deliver(last,
                          regionFor(rule, last.variables(), chip_.memory(), region, kRegionBytes));
  }
  isInLastJoin_ = false;
  results_ += found;
}

std::vector<TimeSpent> PlasticineTestbed::breakdown(Cycles elapsed) const {
  const auto partitioning = static_cast<double>(chip_.partitioner().busyTime().count());
  const auto computing = static_cast<double>(chip_.grid().computeTime().count());
  return {
      {"compute", computing},
      {"memory", std::max(static_cast<double>(elapsed.count()) - partitioning - computing, 0.0)},
      {"partition", partitioning}};
}

}  // namespace joinsim::plasticine
