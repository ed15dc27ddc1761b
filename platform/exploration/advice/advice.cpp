#include "platform/exploration/advice/advice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include "platform/exploration/advice/candidates.h"
#include "platform/scenario/yaml_reader.h"
#include "platform/support/confidence.h"

namespace joinsim {
namespace {

/// A change's run is stopped after this many times the cycles of the unchanged run.
constexpr std::uint64_t kPatience = 3;

double growthOf(const Json& figures, const Json& base, const char* column) {
  if (!base[column].is_number() || base[column] == 0) return 0;
  return figures[column].get<double>() / base[column].get<double>() - 1;
}

// A seed also changes the workload, so a change is compared with the unchanged run of the same
// seed.
bool mayBeChance(const Json& figures, const Json& base) {
  if (!figures.contains("cycles_by_seed") || !base.contains("cycles_by_seed")) {
    return figures["cycles_low"] <= base["cycles_high"] &&
           base["cycles_low"] <= figures["cycles_high"];
  }
  std::vector<double> growths;
  for (const Json& cycles : figures["cycles_by_seed"]) {
    growths.push_back(cycles.get<double>() / base["cycles_by_seed"][growths.size()].get<double>() -
                      1);
  }
  return std::abs(meanOf(growths)) <= marginOfMean(growths);
}

/// Whether a change sets a latency. The area model cannot tell what a shorter latency costs.
bool shortensStep(const Json& set) {
  const std::string key = set.begin().key();
  return std::ranges::any_of(std::array{"_cycles", ".latency", "_ps", "_ns"},
                             [&](const char* ending) { return key.ends_with(ending); });
}

Json entryOf(const Change& change, const Json& figures, const Json& base) {
  Json entry{{"set", objectOf(change)},
             {"cycles", figures["cycles"]},
             {"gain", -growthOf(figures, base, "cycles")}};
  if (figures["cycles_low"].is_number()) {
    entry["cycles_interval"] = {figures["cycles_low"], figures["cycles_high"]};
    entry["may_be_chance"] = mayBeChance(figures, base);
  }
  for (const char* column :
       {"luts", "flip_flops", "block_rams", "max_clock_mhz", "clock_is_extrapolated", "fits_device",
        "on_chip_bytes", "energy_joules"}) {
    if (!figures[column].is_null()) entry["cost"][column] = figures[column];
  }
  // Whichever of logic and storage grows more would fill a chip first.
  const double ofBytes = growthOf(figures, base, "on_chip_bytes");
  const double ofLuts = growthOf(figures, base, "luts");
  const bool grows = ofLuts > 0 || ofBytes > 0;
  entry["area_growth"] = grows ? std::max(ofLuts, ofBytes) : std::min(ofLuts, ofBytes);
  return entry;
}

bool outgrowsDevice(const Json& entry, const Json& baseCost) {
  return baseCost.value("fits_device", Json()) == true && entry["cost"]["fits_device"] == false;
}

// Ranks by gain over growth in area. If a change lowers the highest clock, its gain is first
// reduced to match.
void rankForArea(Json& advice, const Json& base) {
  constexpr double kLeastGrowth = 0.01;
  std::vector<std::pair<double, Json*>> ranked;
  for (Json& entry : advice) {
    const double clock = entry["cost"].contains("max_clock_mhz")
                             ? std::min(1 + growthOf(entry["cost"], base, "max_clock_mhz"), 1.0)
                             : 1;
    const double gain = 1 - (1 - entry["gain"].get<double>()) / clock;
    const bool isPriced =
        !shortensStep(entry["set"]) && (base["luts"].is_number() || entry["area_growth"] != 0);
    if (gain < kLeastGrowth || !isPriced || outgrowsDevice(entry, base)) continue;
    entry["gain_for_area"] = gain / std::max(entry["area_growth"].get<double>(), kLeastGrowth);
    ranked.emplace_back(entry["gain_for_area"], &entry);
  }
  std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, Json*>::first);
  for (std::size_t place = 0; place < ranked.size(); ++place) {
    (*ranked[place].second)["rank_for_area"] = place + 1;
  }
}

std::string percentOf(double share) {
  return fmt::format("{:+.1f}%", static_cast<double>(std::lround(1000 * share)) / 10);
}

std::string textOfSet(const Json& set) {
  std::vector<std::string> assignments;
  for (const auto& [key, value] : set.items()) {
    assignments.push_back(key + "=" +
                          (value.is_string() ? value.get<std::string>() : value.dump()));
  }
  return fmt::to_string(fmt::join(assignments, " with "));
}

}  // namespace

Json advise(const AdviceRequest& request, const SweepFolder& folder, const Runner& runner) {
  PointMaker maker(request.points, [](const std::string&) {});
  std::vector<Point> points{maker.make(request.settings, {"as it is"})};
  folder.write("points/" + points.front().runs.front().name + ".json",
               textOf(request.statistics, 2) + "\n");
  SweepFile::Axis axis;
  axis.key = "scenario";
  axis.labels = points.front().labels;
  std::vector<Change> changes;
  const std::uint64_t limit =
      std::min(kPatience * (request.outcome.cycles + request.outcome.deliveryCycles).count() + 1000,
               request.experiment.runConfig().maxCycles.count());
  for (const Change& change : candidatesFor(request.experiment, request.outcome)) {
    Settings settings = request.settings;
    for (const std::string& assignment : change.assignments()) {
      overrideSetting(settings, assignment);
    }
    overrideSetting(settings, fmt::format("limits.max_cycles={}", limit));
    try {
      points.push_back(maker.make(settings, {change.text()}));
    } catch (const InputError&) {
      continue;  // the change conflicts with the other keys
    }
    changes.push_back(change);
    axis.labels.push_back(change.text());
  }
  runner({folder, folder.record(manifestHeadOf(request.title, {&axis, 1}), points),
          request.points.check});
  const Json results = folder.publish()["points"];

  std::vector<Json> ended;
  Json stopped = Json::array();
  for (std::size_t index = 0; index < changes.size(); ++index) {
    const Json& figures = results[index + 1];
    if (figures["status"] == "ok") {
      ended.push_back(entryOf(changes[index], figures, results.front()));
    } else {
      stopped.push_back({{"set", objectOf(changes[index])}, {"status", figures["status"]}});
    }
  }
  std::ranges::stable_sort(ended, {},
                           [](const Json& entry) { return entry["cycles"].get<double>(); });
  Json statistics = request.statistics;
  statistics["advice"] = ended;
  rankForArea(statistics["advice"], results.front());
  statistics["advice_stopped"] = stopped;
  statistics["advice_base"] = entryOf({}, results.front(), results.front());
  return statistics;
}

std::string adviceText(const Json& statistics) {
  const Json& base = statistics["advice_base"];
  const bool hasClock = base["cost"].contains("max_clock_mhz");
  const auto line = [&](const auto& gain, const auto& cycles, const auto& area, const auto& clock,
                        const auto& rank, const std::string& change) {
    return fmt::format("{:>8} {:>12} {:>8} {}{:>9}  {}\n", gain, cycles, area,
                       hasClock ? fmt::format("{:>6} ", clock) : "", rank, change);
  };
  const auto clockOf = [&](const Json& entry) {
    const Json& cost = entry["cost"];
    if (!hasClock) return std::string();
    return fmt::format("{}{:.0f}", cost["clock_is_extrapolated"] == true ? "~" : "",
                       cost["max_clock_mhz"].get<double>());
  };
  std::string text =
      line("gain", "cycles", hasClock ? "area" : "storage", "MHz", "for area", "change");
  text += line("", base["cycles"].dump(), "", clockOf(base), "", "as it is");
  for (const Json& entry : statistics["advice"]) {
    text += line(
        percentOf(entry["gain"]), entry["cycles"].dump(), percentOf(entry["area_growth"]),
        clockOf(entry), entry.contains("rank_for_area") ? entry["rank_for_area"].dump() + "." : "",
        textOfSet(entry["set"]) + (entry.value("may_be_chance", false) ? " (may be chance)" : "") +
            (outgrowsDevice(entry, base["cost"]) ? " (outgrows the preset's device)" : ""));
  }
  for (const Json& entry : statistics["advice_stopped"]) {
    const std::string status = entry["status"];
    text += line("", status == "limit" ? fmt::format("over {} times", kPatience) : status, "", "",
                 "", textOfSet(entry["set"]));
  }
  if (statistics["advice"].empty() || statistics["advice"].front()["gain"] < 0.01) {
    text += "\nNo change that was tried gains as much as 1%.\n";
  }
  return text + (hasClock ? "\n'for area' ranks by gain over growth in area. The area of a "
                            "shorter latency is not estimated,\nso such changes have no rank.\n"
                          : "\n'for area' ranks by gain over growth in storage. This engine's "
                            "logic has no area estimate,\nso only changes of storage have a "
                            "rank.\n");
}

}  // namespace joinsim
