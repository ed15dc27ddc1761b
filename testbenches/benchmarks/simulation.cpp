#include "testbenches/benchmarks/simulation.h"

#include <stdexcept>
#include <thread>

#include <nlohmann/json.hpp>

#include "platform/scenario/yaml_reader.h"
#include "platform/support/forked_work.h"

namespace joinsim::benchmark {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sample, seconds, cycles, results, simulatedSeconds, totalSeconds,
                                   margin, baselineSeconds, timeShares, energyShares, counters)

namespace {

Sample sampleOf(const Assignments& scenario, RunOptions options) {
  const Stopwatch stopwatch;
  options.jobs = std::max(std::thread::hardware_concurrency(), 1U);
  const Experiment experiment = experimentOf(scenario);
  const Outcome outcome = experiment.run(options);
  if (outcome.status != Status::ok) throw std::runtime_error(outcome.diagnosis.front());
  Sample sample{.seconds = outcome.simulationSeconds,
                .cycles = static_cast<double>(outcome.cycles.count()),
                .results = static_cast<double>(outcome.results),
                .simulatedSeconds = outcome.simulatedSeconds,
                .totalSeconds = stopwatch.seconds(),
                .counters = outcome.counters};
  if (outcome.sampling) {
    sample.margin = static_cast<double>((outcome.sampling->highest - outcome.cycles).count());
  }
  if (outcome.baseline) sample.baselineSeconds = outcome.baseline->oneCoreSeconds;
  for (const TimeSpent& spent : outcome.breakdown) sample.timeShares[spent.cause] = spent.amount;
  const EnergyTable& table = experiment.runConfig().energy;
  for (const CostPart& part : outcome.assessment.cost) {
    sample.energyShares[part.name] = part.joules(table) / outcome.assessment.joules(table);
  }
  return sample;
}

}  // namespace

Assignments operator+(Assignments first, const Assignments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Experiment experimentOf(const Assignments& scenario) {
  Settings settings;
  for (const std::string& assignment : scenario) {
    if (assignment.find('=') == std::string::npos) {
      settings = readSettings({JOINSIM_SOURCE_DIR "/scenarios/" + assignment, {"benchmark"}});
    } else {
      overrideSetting(settings, assignment);
    }
  }
  return {settings, {"benchmark"}, [](const std::string&) {}};
}

double Sample::count(std::string_view suffix) const {
  return static_cast<double>(CounterReader(counters, {}, 1).sum(suffix));
}

Sample sampleInChild(const std::function<Sample()>& measure) {
  return nlohmann::json::parse(
      runInForks(1, 1, [&](std::size_t) { return nlohmann::json(measure()).dump(); }).front());
}

Sample simulate(const Assignments& scenario) {
  return sampleInChild([&] { return sampleOf(scenario, {}); });
}

Sample simulateUnchecked(const Assignments& scenario, bool timesBaseline) {
  RunOptions options;
  options.check = false;
  options.timesBaseline = timesBaseline;
  return sampleInChild([&] { return sampleOf(scenario, options); });
}

}  // namespace joinsim::benchmark
