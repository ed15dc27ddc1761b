#pragma once

#include "modules/triejax/core.h"
#include "platform/engines/common/join_testbed.h"
#include "platform/engines/triejax/trie_image.h"

namespace joinsim::triejax {

/// Runs a workload on a Core, as the processor that prepares the tries and the queries.
class TrieJaxTestbed final : public JoinTestbed {
 public:
  TrieJaxTestbed(const sc_core::sc_module_name& name, Clock& clock, const Core::Config& config,
                 const Program& program, const JoinPlan& plan, Answer& answer);

  const Block& hardware() const override { return core_; }
  std::uint64_t results() const override { return core_.cupid().results(); }
  /// Divides up the cycles of all threads together.
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override;

 private:
  void join(const Rule& rule, const RulePlan& plan) override;
  void holdJoin(const Rule& rule, const RulePlan& plan, const Query& query, const TrieImage& image);

  const Core::Config config_;
  Core core_;
  /// Each rule's tries get fresh addresses, so they start uncached.
  std::uint64_t freeAddress_ = 0;
};

}  // namespace joinsim::triejax
