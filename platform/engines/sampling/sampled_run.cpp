#include "platform/engines/sampling/sampled_run.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "modules/memory/result_cache.h"
#include "platform/engines/common/answer_check.h"
#include "platform/support/stopwatch.h"

namespace joinsim::sampling {
namespace {

/// With fewer windows, the sample and its lead-ins would be most of the join.
constexpr std::uint64_t kLeastWindows = 48;

constexpr const char* kInterrupted = "interrupted while sampling";

/// Whether a result cache would keep results under the first variable, and so only for as long as
/// that keeps its value.
bool cachesUnderFirstVariable(const RulePlan& plan) {
  const std::vector<std::vector<unsigned>> atoms = plan.atomsAtLevels();
  for (unsigned level = 1; level < atoms.size(); ++level) {
    if (memory::isWorthCaching(atoms, level) &&
        std::ranges::count(memory::cacheKeyOf(atoms, level), 0U) > 0) {
      return true;
    }
  }
  return false;
}

}  // namespace

SampledRun::SampledRun(const Engine& engine, const PlannedWorkload& workload,
                       const RunConfig::Sampling& config, const RunOptions& options)
    : engine_(engine), workload_(workload), config_(config), options_(options) {}

std::optional<std::string> SampledRun::obstacle() const {
  if (auto reason = engine_.obstacleToSampling()) return reason;
  if (std::ranges::any_of(workload_.program.strata, &Stratum::isRecursive)) {
    return "recursion cannot be sampled";
  }
  if (!std::ranges::all_of(workload_.program.rules, &Rule::isPlain)) {
    return "aggregates, ranges and host calls cannot be sampled";
  }
  if (config_.marginPercent <= std::lround(100 * kAllowance)) {
    return fmt::format(
        "no sample is surely within {}%; raise "
        "sampling.margin_percent",
        config_.marginPercent);
  }
  return std::nullopt;
}

std::optional<std::string> SampledRun::prepare(Answer& answer, Outcome& outcome) {
  if (auto reason = obstacle()) return reason;
  try {
    native_.emplace(workload_.program, workload_.plan)
        .run({.threads = options_.jobs, .answer = &answer, .heartbeat = [this] {
                options_.report(progress_, kInterrupted);
              }});
  } catch (const Failure& failure) {
    failure.recordIn(outcome);
    return std::nullopt;
  }
  for (std::size_t plan = 0; plan < workload_.plan.rules.size(); ++plan) {
    const std::vector<native::Piece>& pieces = native_->piecesOf(plan);
    const bool isCached = cachesUnderFirstVariable(workload_.plan.rules[plan]);
    const Windows::Sizes& sizes = sizes_.emplace_back(
        Windows::sizesFor(pieces, engine_.lanes(), isCached ? engine_.resultCacheEntries() : 0,
                          engine_.startsJoinAsOneTask()));
    isLarge_.push_back(totalOf(pieces).work.size() >= kLeastWindows * sizes.window);
  }
  if (std::ranges::count(isLarge_, true) > 0) return std::nullopt;
  return "it is too small to sample";
}

// A fork prints nothing, and is killed if the run is interrupted.
bool SampledRun::mayGoOn() const {
  return sampler_->isInFork() || options_.onProgress(progress_);
}

void SampledRun::simulate(Testbed& testbed, Supervisor& supervisor, Outcome& outcome) {
  const JoinSampler::Context context{.native = *native_,
                                     .testbed = testbed,
                                     .supervisor = supervisor,
                                     .lanes = engine_.lanes(),
                                     .jobs = options_.jobs,
                                     .seed = config_.seed,
                                     .margin = config_.marginPercent / 100.0,
                                     .onProgress = [this](std::size_t done, std::size_t planned) {
                                       progress_ = {.stage = Progress::Stage::sampling,
                                                    .windowsDone = done,
                                                    .windowsPlanned = planned};
                                       options_.report(progress_, kInterrupted);
                                     }};
  const Stopwatch stopwatch;
  testbed.hold.holdBefore(isLarge_);
  try {
    for (supervisor.simulate(); testbed.hold.join() != nullptr; supervisor.simulate()) {
      const std::size_t plan = testbed.hold.join()->plan;
      estimates_.emplace_back(plan, sampler_.emplace(context, sizes_[plan]).run());
      sampler_.reset();
      testbed.hold.order({});
    }
    supervisor.report(outcome);
  } catch (const Failure& failure) {
    outcome.cycles = supervisor.elapsed();
    failure.recordIn(outcome);
  }
  sampler_.reset();
  outcome.simulationSeconds = stopwatch.seconds();
}

void SampledRun::extrapolate(Outcome& outcome) const {
  Totals skipped;
  double margin = 0;
  Sampling& sampling = outcome.sampling.emplace();
  for (const auto& [plan, estimate] : estimates_) {
    skipped += estimate.skipped;
    margin += estimate.marginCycles + estimate.stallCycles;
    outcome.results += estimate.skippedResults;
    sampling.windows += estimate.windows;
    sampling.simulatedWindows += estimate.simulatedWindows;
    const unsigned head = workload_.program.rules[workload_.plan.rules[plan].rule].head;
    for (IterationReport& iteration : outcome.iterations) {
      if (!workload_.program.strata[iteration.stratum].derives(head)) continue;
      Cycles& join = iteration.steps.front().second;
      join = plus(join, estimate.skipped.cycles());
    }
    const std::string& name = workload_.program.relations[head].name;
    if (estimate.isCold) {
      outcome.caveats.push_back("The caches were still filling when the sample of " + name +
                                " was taken, so the cycles may be too high.");
    }
    if (estimate.isOverfetched) {
      outcome.caveats.push_back(
          "The join of " + name +
          " may read only a part of the tries that were "
          "loaded to warm the cache, so the DRAM's traffic and energy may be too high.");
    }
  }
  skipped.addTo(outcome.cycles, outcome.breakdown, outcome.counters);
  margin = std::hypot(margin, kAllowance * static_cast<double>(outcome.cycles.count()));
  sampling.lowest = plus(outcome.cycles, -margin);
  sampling.highest = plus(outcome.cycles, margin);
  outcome.isEstimate = true;
  outcome.activity.clear();
}

void SampledRun::check(const Answer& simulated, const Answer& native, Outcome& outcome) const {
  const Program& program = workload_.program;
  std::vector<bool> isPartial(program.relations.size());
  for (const auto& [plan, estimate] : estimates_) {
    const unsigned head = program.rules[workload_.plan.rules[plan].rule].head;
    isPartial[head] = program.isStreamed(head);
  }
  outcome.check = outcome.status == Status::mismatch ? Check::failed : Check::skipped;
  if (outcome.status != Status::ok) return;
  outcome.check = Check::passed;
  for (unsigned relation = 0; relation < program.relations.size(); ++relation) {
    if (isPartial[relation]) continue;
    checkRelation(program, {&simulated}, relation, native.of(relation), "the native join", outcome);
  }
}

}  // namespace joinsim::sampling
