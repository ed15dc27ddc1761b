#include "platform/engines/gpulog/sampled/kernel_sampler.h"

#include <algorithm>
#include <cmath>

#include "modules/base/hash.h"
#include "platform/engines/common/supervisor.h"

namespace joinsim::gpulog {
namespace {

// By what factor the work of a call may differ from that of its sample. The time of a small kernel
// is mostly latency. That of a large one is linear, but its rows may lie differently at another
// size.
constexpr double kFactorIfSmall = 1.3;
constexpr double kFactorIfWhole = 2;
constexpr double kFactorIfPartial = 8;
/// One sample may stand for this many times the margin, as a share of the run so far. The errors of
/// many samples then mostly cancel.
constexpr double kSharePerMargin = 3;
/// An allowance for errors that no sample shows, as a share of the cycles.
constexpr double kAllowance = 0.05;

bool isWithin(double factor, double first, double second) {
  return first <= factor * second && second <= factor * first;
}

}  // namespace

KernelSampler::Sample* KernelSampler::fitting(const Site& site, double work) {
  std::vector<Sample>& samples = samples_[site];
  const auto latest = std::find_if(samples.rbegin(), samples.rend(), [&](const Sample& sample) {
    if (sample.isWhole()) {
      return isWithin(sample.fillsGpu ? kFactorIfWhole : kFactorIfSmall, work, sample.work);
    }
    return work * kFactorIfWhole >= sample.work &&
           (site.origin == 0 || isWithin(kFactorIfPartial, work, sample.callWork));
  });
  return latest == samples.rend() ? nullptr : &*latest;
}

void KernelSampler::charge(const Site& site, double work,
                           const std::function<void(const Measure&)>& stage) {
  if (work == 0) return;
  ++calls_;
  Sample* sample = fitting(site, work);
  const double foretold = sample != nullptr ? sample->cyclesFor(work) : 0;
  const double allowed = kSharePerMargin * config_.margin * static_cast<double>(now().count());
  if (sample == nullptr || (site.origin != 0 && sample->charged + foretold > allowed)) {
    ++sampledCalls_;
    untimed([&] {
      stage(
          [&](const Trial& trial) { sample = &samples_[site].emplace_back(measure(trial, work)); });
    });
    const double cycles = sample->cyclesFor(work);
    if (foretold > 0) {
      squaredErrors_ += (foretold - cycles) * (foretold - cycles) / cycles;
      errorWeights_ += cycles;
    }
    sample->extrapolated = cycles - sample->totals.cycles();
  } else {
    sample->charged += foretold;
  }
  correction_.add(sample->totals, 1).add(sample->perWork, work - sample->work);
}

// The rate is taken over the starts of the last wave. All slots are busy then, the waves before it
// have warmed the L2, and it makes no difference whether the tasks of a wave keep in step.
KernelSampler::Sample KernelSampler::measure(const Trial& trial, double callWork) {
  struct Mark {
    Totals totals;
    double work = 0;
  };
  Sample sample{.work = trial.work, .callWork = callWork};
  Mark start;
  Mark lastWave;
  Mark lastTask;
  Totals end;
  std::uint64_t tasks = 0;
  std::uint64_t slots = 0;
  gpu_.onTaskStart = [&](const Gpu::TaskStart& task) {
    const auto mark = [&] {
      return Mark{read(), trial.workBefore ? trial.workBefore(task.firstItem)
                                           : static_cast<double>(task.firstItem)};
    };
    if (task.firstItem == 0) {
      start = mark();
      std::tie(tasks, slots) = std::pair(task.tasksLeft + 1, task.slots);
    }
    if (tasks <= 2 * slots) return;
    if (task.tasksLeft == slots) lastWave = mark();
    if (task.tasksLeft == 0) lastTask = mark();
  };
  gpu_.onKernelEnd = [&] { end = read(); };
  const auto run = [&] {
    trial.prepare();
    const Totals before = read();
    trial.run();
    sample.totals = read() - before;
  };
  run();
  // The kernels before a small call would have left its input in the L2.
  if (sample.isWhole() && tasks <= slots) run();
  gpu_.onTaskStart = {};
  gpu_.onKernelEnd = {};

  sample.fillsGpu = 2 * tasks >= slots;
  if (tasks > 2 * slots && lastTask.work > lastWave.work) {
    sample.perWork.add(lastTask.totals - lastWave.totals, 1 / (lastTask.work - lastWave.work));
  } else {
    sample.perWork.add(end - start.totals, 1 / trial.work);
  }
  return sample;
}

void KernelSampler::untimed(const std::function<void()>& work) {
  const Totals before = read();
  untimedSince_ = clock_.now();
  work();
  untimedSince_.reset();
  correction_ -= read() - before;
}

void KernelSampler::yield() {
  untimed([this] { clock_.waitUntil(clock_.now() + Supervisor::kLongestInterval); });
}

std::uint64_t KernelSampler::randomBelow(std::uint64_t bound) {
  return hashStep(hashStep(config_.seed, 0) + ++draws_, 0) % bound;
}

Cycles KernelSampler::now() const {
  return plus(untimedSince_.value_or(clock_.now()), correction_.cycles());
}

// The difference of two samples holds the errors of both, so its variance is halved. The errors of
// different samples are taken to be independent.
double KernelSampler::marginCycles() const {
  const double variance = errorWeights_ > 0 ? squaredErrors_ / errorWeights_ / 2 : 0;
  double squares = 0;
  for (const auto& [site, samples] : samples_) {
    if (site.origin == 0) continue;
    for (const Sample& sample : samples) {
      squares += std::pow(sample.charged + sample.extrapolated, 2);
    }
  }
  return std::hypot(1.96 * std::sqrt(variance * squares),
                    kAllowance * static_cast<double>(now().count()));
}

// A sample that had to be cut below a wave is scaled with its work, though the rest of its kernel
// may run beside it in the idle slots.
double KernelSampler::unsureCycles() const {
  double cycles = 0;
  for (const auto& [site, samples] : samples_) {
    for (const Sample& sample : samples) {
      if (!sample.isWhole() && !sample.fillsGpu) cycles += sample.charged + sample.extrapolated;
    }
  }
  return cycles;
}

void KernelSampler::extrapolate(Outcome& outcome) const {
  std::vector<TimeSpent> noCauses;
  correction_.addTo(outcome.cycles, noCauses, outcome.counters);
  outcome.cycles = now();
  outcome.isEstimate = true;
  outcome.activity.clear();
  const double margin = marginCycles();
  outcome.sampling = {plus(outcome.cycles, -margin - unsureCycles()), plus(outcome.cycles, margin),
                      calls_, sampledCalls_};
  if (!mismatches_.empty()) {
    outcome.status = Status::mismatch;
    outcome.check = Check::failed;
    outcome.diagnosis = mismatches_;
  } else if (outcome.status == Status::ok) {
    outcome.check = Check::passed;
  }
}

}  // namespace joinsim::gpulog
