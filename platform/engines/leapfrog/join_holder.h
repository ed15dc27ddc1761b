#pragma once

#include "platform/engines/common/join_hold.h"
#include "platform/engines/common/planned_workload.h"
#include "platform/engines/leapfrog/system.h"

namespace joinsim::leapfrog {

/// Offers the Evaluator's joins to sampled timing, and turns their parts into tasks.
class JoinHolder final : JoinStandIn {
 public:
  /// All arguments must outlive this object.
  JoinHolder(JoinHold& hold, System& system, const Accelerator::Config& config,
             const PlannedWorkload& workload, const ProgramImage& image);

 private:
  bool standsIn(const Task& root, std::span<const KeyRange> ranges) override;
  void onResults(const ResultBurst& burst) override;

  Fingerprint run(const Task& root, std::span<const native::JoinPart> parts);
  Task taskOf(Task task, const native::JoinPart& part) const;
  NodeAddress childrenOf(NodeAddress slice, Key value) const;
  void store(const CompiledRule& rule, std::span<const Value> rows);

  JoinHold& hold_;
  System& system_;
  Evaluator& evaluator_;
  const std::uint64_t cacheBytes_;
  const PlannedWorkload& workload_;
  const ProgramImage& image_;

  std::vector<unsigned> headLevels_;  ///< of the rule that is held, if any is
  std::vector<Key> rows_;
  Fingerprint derived_;
};

}  // namespace joinsim::leapfrog
