#include "platform/results/statistics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <sys/resource.h>

#include "platform/results/names.h"

namespace joinsim {
namespace {

Json nested(const ResolvedScenario& scenario) {
  Json root;
  for (const auto& [key, value] : scenario.values) {
    Json* node = &root;
    for (const std::string& part : partsOf(key)) {
      node = node->is_array() ? &(*node)[std::stoul(part)] : &(*node)[part];
    }
    const auto assign = [&]<class Held>(const Held& held) {
      if constexpr (std::is_same_v<Held, std::monostate>) {
        *node = Json::object();
      } else {
        *node = held;
      }
    };
    std::visit(assign, value);
  }
  return root;
}

// Built in one go, because each insertion into an ordered object searches all of it.
Json objectOf(const NamedCounts& counts) {
  return Json::object_t(counts.begin(), counts.end());
}

double rounded(double share) {
  return std::round(1000 * share) / 1000;
}

void addArea(const Area& area, Json& cost) {
  cost["luts"] = std::llround(area.luts);
  cost["flip_flops"] = std::llround(area.flipFlops);
  cost["block_rams"] = area.blockRams;
}

}  // namespace

Json costOf(const Assessment& assessment, const EnergyTable& table) {
  Json parts = Json::object();
  double logicJoules = 0;
  for (const CostPart& part : assessment.cost) {
    Json& entry = parts[part.name];
    entry = {{"on_chip_bytes", part.onChipBytes}, {"energy_joules", part.joules(table)}};
    logicJoules += part.logicJoules(table);
    if (part.pricing == CostPart::Pricing::none) continue;
    addArea(part.area, entry);
    entry["logic_energy_joules"] = part.logicJoules(table);
    entry["priced_from"] = part.pricing == CostPart::Pricing::rtl ? "rtl" : "primitives";
  }
  Json cost{{"on_chip_bytes", assessment.onChipBytes()},
            {"energy_joules", assessment.joules(table)}};
  if (assessment.criticalPath || logicJoules > 0) cost["logic_energy_joules"] = logicJoules;
  if (const auto& path = assessment.criticalPath) {
    addArea(assessment.area(), cost);
    cost["max_clock_mhz"] = std::floor(path->megahertz());
    cost["clock_limited_by"] = path->block;
    cost["clock_is_extrapolated"] = path->isExtrapolated();
  }
  if (assessment.fitsDevice) cost["fits_device"] = *assessment.fitsDevice;
  cost["parts"] = parts;
  return cost;
}

namespace {

Json utilisationOf(const Assessment& assessment) {
  Json list = Json::array();
  for (const BlockLoad& load : assessment.loads) {
    list.push_back({{"block", load.name},
                    {"row", load.row},
                    {"share", load.share},
                    {"parameters", assessment.parametersOf(load)}});
  }
  return list;
}

// Gives one array per quantity. Each cause is its share of the time since the previous sample.
Json activityOf(const std::vector<ActivitySample>& samples) {
  Json activity{
      {"cycles", Json::array()}, {"results", Json::array()}, {"breakdown", Json::object()}};
  for (std::size_t index = 0; index < samples.size(); ++index) {
    activity["cycles"].push_back(samples[index].at.count());
    activity["results"].push_back(samples[index].results);
    std::vector<TimeSpent> spent = samples[index].breakdown;
    double total = 0;
    for (std::size_t cause = 0; cause < spent.size(); ++cause) {
      if (index > 0) spent[cause].amount -= samples[index - 1].breakdown[cause].amount;
      total += spent[cause].amount = std::max(spent[cause].amount, 0.0);
    }
    for (const auto& [cause, amount] : spent) {
      activity["breakdown"][cause].push_back(rounded(amount / std::max(total, 1.0)));
    }
  }
  return activity;
}

Json perIteration(const Outcome& outcome) {
  Json list = Json::array();
  for (const IterationReport& iteration : outcome.iterations) {
    Json cycles;
    for (const auto& [step, time] : iteration.steps) cycles[std::string(step)] = time.count();
    list.push_back(
        {{"stratum", iteration.stratum}, {"delta", iteration.delta}, {"cycles", cycles}});
  }
  return list;
}

Json cycleOrNull(const std::optional<Cycles>& cycle) {
  return cycle ? Json(cycle->count()) : Json();
}

Json listOf(const std::vector<JobReport>& jobs) {
  Json list = Json::array();
  for (const JobReport& job : jobs) {
    list.push_back({{"submitted", job.submitted.count()},
                    {"started", cycleOrNull(job.started)},
                    {"finished", cycleOrNull(job.finished)},
                    {"status", nameOf(job.status)},
                    {"results", job.results},
                    {"cycles", job.cycles.count()}});
  }
  return list;
}

Json listOf(const std::vector<StepReport>& steps) {
  Json list = Json::array();
  for (const auto& [name, line, at] : steps) {
    list.push_back({{"step", name}, {"line", line}, {"cycle", cycleOrNull(at)}});
  }
  return list;
}

Json listOf(const std::vector<OutputReport>& outputs) {
  Json list = Json::array();
  for (const auto& [at, name, contents] : outputs) {
    list.push_back({{"cycle", at.count()}, {"output", name}, {"contents", contents}});
  }
  return list;
}

Json objectOf(const std::optional<Latency>& latency) {
  if (!latency) return Json::object();
  return {{"jobs", latency->jobs},       {"mean", latency->mean},
          {"p50", latency->p50.count()}, {"p90", latency->p90.count()},
          {"p99", latency->p99.count()}, {"max", latency->max.count()}};
}

// A run that was simulated whole has an interval of no width.
void addSampling(const Outcome& outcome, Json& statistics) {
  const Sampling sampling = outcome.sampling.value_or(Sampling{outcome.cycles, outcome.cycles});
  statistics["cycles_interval"] = {sampling.lowest.count(), sampling.highest.count()};
  statistics["sampling"] = {{"windows", sampling.windows},
                            {"simulated_windows", sampling.simulatedWindows}};
}

void addBaseline(const Baseline& baseline, Json& host) {
  host["baseline_seconds"] = baseline.oneCoreSeconds;
  host["baseline_all_cores_seconds"] = baseline.allCoresSeconds;
  host["baseline_cores"] = baseline.cores;
  host["baseline_indexing_seconds"] = baseline.indexingSeconds;
}

}  // namespace

Json objectOf(const Change& change) {
  Json object = Json::object();
  for (const auto& [key, value] : change.values) {
    object[key] = std::visit([](const auto& held) { return Json(held); }, value);
  }
  return object;
}

std::uint64_t peakResidentBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

Json statisticsOf(const RunDescription& run, const Outcome& outcome, double totalSeconds) {
  Json breakdown = Json::object();
  for (const TimeSpent& spent : outcome.breakdown) breakdown[spent.cause] = spent.amount;
  const auto cyclesPerResult = outcome.cyclesPerResult();
  Json statistics{
      {"version", 1},
      {"status", nameOf(outcome.status)},
      {"diagnosis", outcome.diagnosis},
      {"check", nameOf(outcome.check)},
      {"caveats", outcome.caveats},
      {"estimate", outcome.isEstimate},
      {"engine", run.engine},
      {"timing", nameOf(run.config.timing)},
      {"uses_timing", run.usesTiming},
      {"cycles", outcome.cycles.count()},
      {"delivery_cycles", outcome.deliveryCycles.count()},
      {"delivered_seconds", outcome.deliveredSeconds()},
      {"simulated_seconds", outcome.simulatedSeconds},
      {"results", outcome.results},
      {"cycles_per_result", cyclesPerResult ? Json(*cyclesPerResult) : Json()},
      {"relations", objectOf(outcome.relations)},
      {"iterations", outcome.fixpointIterations()},
      {"breakdown", breakdown},
      {"memory_traffic_bytes", outcome.assessment.memoryBytes},
      {"bottleneck", outcome.assessment.bottleneck()},
      {"suggestions", Json::array()},
      {"suggestion_gains", Json::array()},
      {"utilisation", utilisationOf(outcome.assessment)},
      {"cost", costOf(outcome.assessment, run.config.energy)},
      {"host",
       {{"simulation_seconds", outcome.simulationSeconds},
        {"total_seconds", totalSeconds},
        {"identity", run.identity()},
        {"evaluated_reference", outcome.evaluatedReference},
        {"peak_rss_bytes", peakResidentBytes()}}},
      {"config", nested(run.scenario)},
      {"latency", objectOf(latencyOf(outcome.jobs))},
      {"jobs", listOf(outcome.jobs)},
      {"steps", listOf(outcome.steps)},
      {"outputs", listOf(outcome.outputs)},
      {"per_iteration", perIteration(outcome)},
      {"activity", activityOf(outcome.activity)},
      {"counters", objectOf(outcome.counters)},
  };
  for (const Remedy& remedy : outcome.assessment.verdict.suggestions()) {
    statistics["suggestions"].push_back(objectOf(remedy.change));
    statistics["suggestion_gains"].push_back(
        {{"likely", rounded(remedy.likelyGain)},
         {"at_most", std::ceil(100 * remedy.largestGain) / 100}});
  }
  if (run.usesTiming && run.config.timing == Timing::sampled && outcome.status == Status::ok) {
    addSampling(outcome, statistics);
  }
  if (outcome.baseline) addBaseline(*outcome.baseline, statistics["host"]);
  return statistics;
}

Json readStatistics(const NamedFile& file) {
  Json statistics = Json::parse(readBytes(file), nullptr, false);
  const auto has = [&](const char* key, bool (Json::*isOfItsType)() const) {
    return statistics.contains(key) && (statistics[key].*isOfItsType)();
  };
  const auto isMap = [&](const char* key) { return has(key, &Json::is_object); };
  const auto isText = [&](const char* key) { return has(key, &Json::is_string); };
  const auto holdsNumbers = [&](const char* key) {
    return isMap(key) && std::ranges::all_of(statistics[key], &Json::is_number);
  };
  if (has("cycles", &Json::is_number) && statistics["version"] == 1 &&
      std::ranges::all_of(std::array{"config", "cost", "activity"}, isMap) &&
      std::ranges::all_of(std::array{"status", "engine", "bottleneck"}, isText) &&
      std::ranges::all_of(std::array{"relations", "breakdown", "counters"}, holdsNumbers)) {
    return statistics;
  }
  throw InputError(
      file.namedAt,
      "this is not a statistics file of version 1; joinsim run --stats FILE writes one");
}

// A file's name need not be UTF-8.
std::string textOf(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace joinsim
