#pragma once

#include "platform/engines/common/join_testbed.h"
#include "platform/engines/plasticine/mapper.h"

namespace joinsim::plasticine {

/// Runs a workload on a Chip, as the host that loads the tables and configures the joins.
class PlasticineTestbed final : public JoinTestbed {
 public:
  PlasticineTestbed(const sc_core::sc_module_name& name, Clock& clock, const Hardware& hardware,
                    unsigned megahertz, const Program& program, const JoinPlan& plan,
                    Answer& answer);

  const Block& hardware() const override { return chip_; }
  std::uint64_t results() const override {
    return results_ + (isInLastJoin_ ? chip_.grid().results() : 0);
  }
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override;

 private:
  void join(const Rule& rule, const RulePlan& plan) override;

  const Hardware hardware_;
  const unsigned megahertz_;
  Chip chip_;
  std::uint64_t results_ = 0;
  bool isInLastJoin_ = false;
};

}  // namespace joinsim::plasticine
