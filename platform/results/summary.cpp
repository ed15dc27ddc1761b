#include "platform/results/summary.h"

#include <cmath>
#include <map>

#include <fmt/format.h>

#include "platform/results/names.h"
#include "platform/support/wording.h"

namespace joinsim {
namespace {

std::string durationText(double seconds) {
  if (seconds >= 1) return fmt::format("{:.2f} s", seconds);
  if (seconds >= 1e-3) return fmt::format("{:.4g} ms", seconds * 1e3);
  return fmt::format("{:.4g} us", seconds * 1e6);
}

std::string sharesText(const std::vector<TimeSpent>& parts, double whole) {
  std::vector<std::string> shares;
  for (const auto& [cause, amount] : parts) {
    shares.push_back(fmt::format("{} {:.1f}%", cause, amount / whole * 100));
  }
  return fmt::format("{}", fmt::join(shares, ", "));
}

std::vector<TimeSpent> timeOfSteps(const std::vector<IterationReport>& iterations) {
  std::vector<TimeSpent> totals;
  for (const IterationReport& iteration : iterations) {
    totals.resize(iteration.steps.size());
    for (std::size_t step = 0; step < totals.size(); ++step) {
      totals[step].cause = iteration.steps[step].first;
      totals[step].amount += static_cast<double>(iteration.steps[step].second.count());
    }
  }
  return totals;
}

std::string jobsText(const std::vector<JobReport>& jobs) {
  std::map<JobReport::Status, std::size_t> counts;
  for (const JobReport& job : jobs) ++counts[job.status];
  std::vector<std::string> parts;
  for (const auto& [status, count] : counts) {
    parts.push_back(fmt::format("{} {}", count, nameOf(status)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string latencyText(const Latency& latency) {
  if (latency.jobs == 1) return counted(latency.max.count(), "cycle");
  return fmt::format("mean {:.0f}, median {}, 90% {}, 99% {}, longest {} cycles", latency.mean,
                     latency.p50.count(), latency.p90.count(), latency.p99.count(),
                     latency.max.count());
}

std::vector<std::string> outputLines(const std::vector<OutputReport>& outputs) {
  constexpr std::size_t kMostShown = 20;
  std::vector<std::string> lines;
  for (const auto& [at, name, contents] : outputs) {
    if (lines.size() == kMostShown) {
      lines.emplace_back("--stats and --report have the later outputs");
      break;
    }
    lines.push_back(fmt::format("cycle {}: {} {}", at.count(), name, contents));
  }
  return lines;
}

std::string stepsText(const std::vector<StepReport>& steps) {
  const auto isDone = [](const StepReport& step) { return step.at.has_value(); };
  return fmt::format("{} of {} done", std::ranges::count_if(steps, isDone),
                     counted(steps.size(), "step"));
}

std::string estimateText(const std::optional<Sampling>& sampling) {
  if (!sampling) return "these figures are from the analytical model; nothing was simulated";
  return fmt::format("from {} of {}; only the tuples and their counts are exact",
                     sampling->simulatedWindows, counted(sampling->windows, "window"));
}

std::string cyclesText(const Outcome& outcome, unsigned megahertz) {
  return fmt::format("{}{} ({} at {} MHz)", outcome.sampling ? "about " : "",
                     outcome.cycles.count(), durationText(outcome.simulatedSeconds), megahertz);
}

std::string intervalText(const Sampling& sampling) {
  const auto lowest = static_cast<double>(sampling.lowest.count());
  const auto highest = static_cast<double>(sampling.highest.count());
  return fmt::format("{} to {} cycles, or {:.1f}% to each side", sampling.lowest.count(),
                     sampling.highest.count(), 100 * (highest - lowest) / (highest + lowest));
}

std::string baselineText(const Baseline& baseline, double hardwareSeconds) {
  const auto against = [&](double seconds, unsigned cores) {
    const bool isFaster = hardwareSeconds < seconds;
    const double ratio = isFaster ? seconds / hardwareSeconds : hardwareSeconds / seconds;
    const std::string verdict =
        ratio < 1.05 ? "about as fast"
                     : fmt::format("{} times {}",
                                   ratio < 100 ? fmt::format("{:.3g}", ratio) : roughly(ratio),
                                   isFaster ? "faster" : "slower");
    return fmt::format("{} on {} (the hardware is {})", durationText(seconds),
                       counted(cores, "core"), verdict);
  };
  return against(baseline.oneCoreSeconds, 1) +
         (baseline.cores > 1 ? ", " + against(baseline.allCoresSeconds, baseline.cores) : "");
}

std::string costText(const Assessment& assessment, const Experiment& experiment) {
  const double joules = assessment.joules(experiment.runConfig().energy);
  return fmt::format(
      "{} KiB on chip, {}", assessment.onChipBytes() / 1024,
      joules < 0.9995 ? fmt::format("{:.3g} mJ", joules * 1e3) : fmt::format("{:.2f} J", joules));
}

std::string areaText(const Area& area) {
  return fmt::format("about {} LUTs, {} flip-flops and {} block RAMs of a 7-series FPGA",
                     roughly(area.luts), roughly(area.flipFlops),
                     roughly(std::ceil(area.blockRams)));
}

}  // namespace

std::string summaryOf(const Experiment& experiment, const Outcome& outcome) {
  std::string text;
  const auto row = [&](std::string_view label, const auto& value) {
    text += fmt::format("{:<18} {}\n", label, value);
  };
  const std::string timing =
      experiment.usesTiming() ? fmt::format(", {} timing", nameOf(experiment.timing())) : "";
  row("engine", experiment.engineName() + ", " + experiment.engine().shape() + timing);
  if (outcome.isEstimate) row("estimate", estimateText(outcome.sampling));
  const bool complete = outcome.status == Status::ok || outcome.status == Status::mismatch;
  if (!outcome.steps.empty()) row("testbench", stepsText(outcome.steps));
  for (const std::string& line : outputLines(outcome.outputs)) row("output", line);
  if (!outcome.jobs.empty()) row("jobs", jobsText(outcome.jobs));
  if (const auto latency = latencyOf(outcome.jobs)) row("latency", latencyText(*latency));
  for (const auto& [name, size] : outcome.relations) {
    const bool isWhole = complete || experiment.hasTestbench();
    row("relation", name + ": " + counted(size, "tuple") + (isWhole ? "" : " so far"));
  }
  if (!experiment.workloads().empty()) {
    row("results",
        fmt::format("{}{}", outcome.results, outcome.jobs.size() > 1 ? " in all jobs" : ""));
  }
  row("cycles", cyclesText(outcome, experiment.engine().clockMegahertz()));
  if (outcome.sampling) row("95% interval", intervalText(*outcome.sampling));
  if (outcome.baseline) {
    row("CPU baseline", baselineText(*outcome.baseline, outcome.deliveredSeconds()));
  }
  if (outcome.deliveryCycles > 0_cy) {
    row("delivery", counted(outcome.deliveryCycles.count(), "cycle") +
                        " more, until the last result is stored");
  }
  if (const auto cycles = outcome.cyclesPerResult(); cycles && !experiment.hasTestbench()) {
    row("cycles per result", fmt::format("{:.2f}", *cycles));
  }
  if (outcome.fixpointIterations() > 0) row("iterations", outcome.fixpointIterations());
  const bool hasUpdates =
      std::ranges::any_of(outcome.iterations, [](const IterationReport& iteration) {
        return iteration.delta > 0 || iteration.steps.back().first == "indexing";
      });
  const std::string breakdown = sharesText(outcome.breakdown, 1);
  const std::string steps =
      sharesText(timeOfSteps(outcome.iterations), static_cast<double>(outcome.cycles.count()));
  if (complete && hasUpdates && steps != breakdown && !experiment.hasTestbench()) {
    row("steps", steps);
  }
  if (!breakdown.empty()) row("breakdown", breakdown);
  if (const std::string bottleneck = outcome.assessment.bottleneck(); !bottleneck.empty()) {
    row("bottleneck", bottleneck);
    const std::span<const Remedy> suggestions = outcome.assessment.verdict.suggestions();
    for (std::size_t index = 1; index < suggestions.size(); ++index) {
      row("or try", suggestions[index].text());
    }
    row("cost", costText(outcome.assessment, experiment));
  }
  if (const auto& path = outcome.assessment.criticalPath) {
    row("area", areaText(outcome.assessment.area()));
    row("sized for", outcome.assessment.pricedFor);
    row("highest clock",
        fmt::format("about {:.0f} MHz without wires, set by {}{}", std::floor(path->megahertz()),
                    path->block, path->isExtrapolated() ? " (extrapolated)" : ""));
  }
  for (const std::string& caveat : outcome.caveats) row("caveat", caveat);
  const bool checksSample = outcome.sampling && outcome.check == Check::passed;
  row("check",
      fmt::format("{}{}", nameOf(outcome.check), checksSample ? ", for what was simulated" : ""));
  if (outcome.status != Status::ok) row("status", nameOf(outcome.status));
  return text;
}

}  // namespace joinsim
