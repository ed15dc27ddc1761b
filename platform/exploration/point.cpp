#include "platform/exploration/point.h"

#include <utility>

namespace joinsim {
namespace {

/// The seed keys that affect a run, with their values.
std::vector<std::pair<std::string, std::uint64_t>> seedsOf(const Experiment& experiment) {
  std::vector<std::pair<std::string, std::uint64_t>> seeds;
  for (const auto& [key, value] : experiment.resolved().values) {
    const auto* seed = std::get_if<std::uint64_t>(&value);
    if (seed == nullptr || !key.ends_with(".seed")) continue;
    if (key != "sampling.seed" || experiment.maySample()) seeds.emplace_back(key, *seed);
  }
  return seeds;
}

}  // namespace

void refuseStandardInput(const Settings& settings) {
  for (const Setting& setting : settings) {
    if (setting.items == std::vector<std::string>{"-"} && !setting.key.ends_with(".separator") &&
        setting.key.find("workload.") != std::string::npos) {
      throw InputError(setting.where,
                       "the points of a sweep cannot share standard input; name a file");
    }
  }
}

PointMaker::PointMaker(Options options, Notes notes)
    : options_(std::move(options)), notes_(std::move(notes)) {}

void PointMaker::noteOnce(const std::string& note) {
  if (noted_.insert(note).second) notes_(note);
}

Point::Run PointMaker::runOf(const Experiment& experiment) const {
  const RunDescription description = experiment.description();
  return {description.identity() + (options_.check ? "" : "-unchecked"),
          description.scenario.yaml()};
}

Point PointMaker::make(const Settings& settings, std::vector<std::string> labels) {
  refuseStandardInput(settings);
  const Notes notes = [this](const std::string& note) { noteOnce(note); };
  Point point{std::move(labels)};
  std::vector<std::pair<std::string, std::uint64_t>> seeds;
  try {
    const Experiment experiment(settings, options_.origin, notes);
    point.runs.push_back(runOf(experiment));
    point.megahertz = experiment.engine().clockMegahertz();
    seeds = seedsOf(experiment);
    if (options_.prices) {
      point.costBeforeRun =
          costOf(experiment.engine().assessBeforeRun(), experiment.runConfig().energy);
    }
  } catch (const Unsupported& unsupported) {
    point.reason = unsupported.cause();
    return point;
  }
  if (options_.seeds > 1 && seeds.empty()) noteOnce("a point that has no seed is run only once");
  Settings repeated = settings;
  for (unsigned repeat = 1; repeat < options_.seeds && !seeds.empty(); ++repeat) {
    for (const auto& [key, seed] : seeds) {
      const auto next = static_cast<unsigned>(seed + repeat);  // the largest wraps to 0
      repeated.set(Setting::of(key, std::to_string(next), options_.origin));
    }
    point.runs.push_back(runOf({repeated, options_.origin, notes}));
  }
  return point;
}

}  // namespace joinsim
