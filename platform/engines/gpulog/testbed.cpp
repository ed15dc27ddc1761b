#include "platform/engines/gpulog/testbed.h"

#include <algorithm>
#include <utility>

#include "platform/engines/gpulog/ideal_algebra.h"
#include "platform/engines/gpulog/library/simulated_library.h"
#include "platform/engines/gpulog/published_algebra.h"
#include "platform/engines/gpulog/sampled/sampled_library.h"

namespace joinsim::gpulog {
namespace {

Gpu::Config deviceOf(const Hardware& hardware) {
  Gpu::Config config = hardware.gpu;
  config.allocator.hasVirtualMemory = hardware.isPublished();
  return config;
}

std::vector<std::string_view> statesOfSteps() {
  std::vector<std::string_view> states{""};
  states.insert(states.end(), kStepNames.begin(), kStepNames.end());
  return states;
}

}  // namespace

GpulogTestbed::Board::Board(const sc_core::sc_module_name& name, Clock& clock,
                            const Hardware& hardware)
    : Block(name),
      gpu("gpu", clock, deviceOf(hardware)),
      step(*this, "step", Track::Kind::state, statesOfSteps()) {}

GpulogTestbed::GpulogTestbed(const sc_core::sc_module_name& name, Clock& clock,
                             const Hardware& hardware, const KernelSampler::Config& sampling,
                             const PlannedWorkload& workload, Answer& answer)
    : Testbed(name, clock), program_(workload.program), board_("board", clock, hardware) {
  for (const Stratum& stratum : program_.strata) {
    std::vector<Task>& tasks = tasks_.emplace_back();
    for (const RulePlan& rulePlan : workload.plan.rules) {
      if (std::ranges::count(stratum.rules, rulePlan.rule) == 0) continue;
      const Rule& rule = program_.rules[rulePlan.rule];
      tasks.push_back({rule, rulePlan.deltaAtom.has_value(),
                       compileRule(rule, rulePlan.deltaAtom, hardware.ruleStyle())});
    }
  }
  Gpu& gpu = board_.gpu;
  const Algebra::Context context{program_, tasks_, answer, [this](Step step) { begin(step); }};
  if (!hardware.isPublished()) {
    algebra_ = std::make_unique<IdealAlgebra>(gpu, hardware, context);
    return;
  }
  if (clock.timing() == Timing::sampled) {
    sampler_ = std::make_unique<KernelSampler>(clock, board_, gpu, sampling);
    library_ = std::make_unique<SampledLibrary>(gpu, *sampler_, hardware.instructions,
                                                hardware.hisa.table);
  } else {
    library_ = std::make_unique<SimulatedLibrary>(gpu, hardware.instructions);
  }
  algebra_ = std::make_unique<PublishedAlgebra>(gpu, *library_, hardware, context);
}

void GpulogTestbed::drive() {
  begin(Step::indexInputs);
  for (unsigned relation = 0; relation < program_.relations.size(); ++relation) {
    algebra_->load(relation);
  }
  isLoading_ = false;
  for (unsigned stratum = 0; stratum < program_.strata.size(); ++stratum) evaluate(stratum);
}

void GpulogTestbed::evaluate(unsigned stratum) {
  const Stratum& derived = program_.strata[stratum];
  for (bool isFirst = true, goesOn = true; goesOn; isFirst = false) {
    for (const Task& task : tasks_[stratum]) {
      if (isFirst || task.readsDelta) results_ += algebra_->derive(task);
    }
    IterationReport iteration{stratum, derived.isRecursive, 0, {}};
    for (const unsigned relation : derived.relations) iteration.delta += algebra_->update(relation);
    goesOn = derived.isRecursive && iteration.delta > 0;
    if (!goesOn) {
      for (const unsigned relation : derived.relations) algebra_->finish(relation);
    }
    report(iteration);
  }
}

void GpulogTestbed::begin(Step step) {
  spent_[static_cast<std::size_t>(step_)] += now() - std::exchange(stepSince_, now());
  step_ = isLoading_ ? Step::indexInputs : step;
  board_.step.set(clock_.now(), static_cast<unsigned>(step_) + 1);
}

void GpulogTestbed::report(IterationReport iteration) {
  begin(step_);
  for (std::size_t step = 0; step < spent_.size(); ++step) {
    iteration.steps.emplace_back(kStepNames[step], spent_[step] - reported_[step]);
  }
  reported_ = spent_;
  iterations_.push_back(std::move(iteration));
}

std::vector<TimeSpent> GpulogTestbed::breakdown(Cycles elapsed) const {
  StepTimes spent = spent_;
  spent[static_cast<std::size_t>(step_)] += elapsed - std::min(stepSince_, elapsed);
  std::vector<TimeSpent> causes;
  for (std::size_t step = 0; step < spent.size(); ++step) {
    causes.push_back({std::string(kStepNames[step]), static_cast<double>(spent[step].count())});
  }
  return causes;
}

void GpulogTestbed::extrapolate(Outcome& outcome) const {
  if (!sampler_) return;
  sampler_->extrapolate(outcome);
  outcome.breakdown = breakdown(outcome.cycles);
}

}  // namespace joinsim::gpulog
