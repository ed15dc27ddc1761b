#pragma once

#include "platform/engines/common/engine.h"
#include "platform/engines/leapfrog/join_holder.h"
#include "platform/engines/leapfrog/readings.h"
#include "platform/engines/leapfrog/system.h"

namespace joinsim::leapfrog {

/// Runs a workload as one job on the leapfrog accelerator.
class LeapfrogTestbed final : public Testbed {
 public:
  LeapfrogTestbed(const sc_core::sc_module_name& name, Clock& clock,
                  const Accelerator::Config& config, const PlannedWorkload& workload,
                  const ProgramImage& image, Answer& answer);

  const Block& hardware() const override { return accelerator_; }
  const sc_core::sc_event& started() const override {
    return accelerator_.sequencer().evaluationStarted();
  }
  std::optional<Cycles> startedAt() const override {
    return accelerator_.sequencer().firstTaskAt();
  }
  std::optional<Cycles> finishedAt() const override;
  Cycles deliveryTime() const override;
  std::optional<std::string> memoryShortage() const override;
  std::uint64_t results() const override { return evaluator().resultCount(); }
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override {
    return breakdownOf(accelerator_, elapsed);
  }
  std::vector<IterationReport> iterations() const override { return iterationsOf(accelerator_); }
  std::uint64_t tuplesSoFar(unsigned relation) const override {
    return evaluator().tuplesOf(relation);
  }

 private:
  void drive() override;
  const Evaluator& evaluator() const { return accelerator_.evaluator(); }

  const GlobalMemory::Capacity capacity_;
  const ProgramImage& image_;
  Answer& answer_;
  System system_;
  const Accelerator& accelerator_ = system_.accelerator;
  JoinHolder holder_;
  std::optional<Cycles> deliveredAt_;  ///< when the last result was in its destination
};

}  // namespace joinsim::leapfrog
