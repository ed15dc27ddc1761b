#pragma once

#include <array>
#include <memory>

#include "platform/engines/common/engine.h"
#include "platform/engines/gpulog/algebra.h"
#include "platform/engines/gpulog/hardware.h"
#include "platform/engines/gpulog/library/kernel_library.h"
#include "platform/engines/gpulog/sampled/kernel_sampler.h"

namespace joinsim::gpulog {

/// Runs a workload on a Gpu, as the host that repeats the rules until no tuple is new (semi-naive
/// evaluation, the paper's Figure 3).
class GpulogTestbed final : public Testbed {
 public:
  GpulogTestbed(const sc_core::sc_module_name& name, Clock& clock, const Hardware& hardware,
                const KernelSampler::Config& sampling, const PlannedWorkload& workload,
                Answer& answer);

  const Block& hardware() const override { return board_; }
  std::uint64_t results() const override { return results_; }
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override;
  Cycles deliveryTime() const override {
    const Cycles stored = algebra_->storedAt();
    return stored - std::min(stored, finishedAt().value_or(stored));
  }
  std::vector<IterationReport> iterations() const override { return iterations_; }
  std::uint64_t tuplesSoFar(unsigned relation) const override { return algebra_->sizeOf(relation); }
  void extrapolate(Outcome& outcome) const override;

 private:
  using StepTimes = std::array<Cycles, kStepNames.size()>;

  struct Board : Block {
    Board(const sc_core::sc_module_name& name, Clock& clock, const Hardware& hardware);

    Gpu gpu;
    Track step;
  };

  void drive() override;
  void evaluate(unsigned stratum);
  void begin(Step step);
  void report(IterationReport iteration);
  /// In sampled timing, the simulation's clock is not the run's.
  Cycles now() const { return sampler_ ? sampler_->now() : clock_.now(); }

  const Program& program_;
  Board board_;
  std::vector<std::vector<Task>> tasks_;  ///< per stratum
  std::unique_ptr<KernelSampler> sampler_;
  std::unique_ptr<KernelLibrary> library_;  ///< of published kernels
  std::unique_ptr<Algebra> algebra_;

  std::uint64_t results_ = 0;
  bool isLoading_ = true;
  Step step_ = Step::indexInputs;
  Cycles stepSince_;
  StepTimes spent_{};
  StepTimes reported_{};  ///< in earlier iterations
  std::vector<IterationReport> iterations_;
};

}  // namespace joinsim::gpulog
