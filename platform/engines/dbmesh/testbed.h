#pragma once

#include "platform/engines/common/join_testbed.h"
#include "platform/engines/dbmesh/record_layout.h"

namespace joinsim::dbmesh {

/// Runs a workload on a Mesh, as the control plane that configures it. The smaller table of a rule
/// is the build table.
class MeshTestbed final : public JoinTestbed {
 public:
  MeshTestbed(const sc_core::sc_module_name& name, Clock& clock, const Hardware& hardware,
              const Program& program, const JoinPlan& plan, Answer& answer);

  const Block& hardware() const override { return mesh_; }
  std::uint64_t results() const override;
  /// Divides up the cycles of all pipelines together.
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override;

 private:
  void join(const Rule& rule, const RulePlan& plan) override;
  MeshJoin::Table store(const Tuples& tuples, const MeshJoin& join, std::uint64_t& freeAddress);

  const Hardware hardware_;
  Mesh mesh_;
};

}  // namespace joinsim::dbmesh
