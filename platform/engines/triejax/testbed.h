#pragma once

#include "modules/triejax/core.h"
#include "platform/engines/common/join_testbed.h"
#include "platform/engines/triejax/trie_image.h"

namespace joinsim::triejax {

/// A Core, and the processor beside it that gives it tries and queries.
class TrieJaxTestbed final : public JoinTestbed {
 public:
  TrieJaxTestbed(const sc_core::sc_module_name& name, Clock& clock, const Core::Config& config,
                 const Program& program, const JoinPlan& plan, Answer& answer);

  const Block& hardware() const override { return core_; }
  std::uint64_t results() const override { return core_.cupid().results(); }
  /// Over the cycles of all threads.
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override;

 private:
  void join(const Rule& rule, const RulePlan& plan) override;
  void holdJoin(const Rule& rule, const RulePlan& plan, const Query& query, const TrieImage& image);

  const Core::Config config_;
  Core core_;
  std::uint64_t freeAddress_ = 0;  ///< each rule's tries lie where no cache has seen them
};

}  // namespace joinsim::triejax
