#include "platform/exploration/sweep_folder.h"

#include <array>
#include <map>
#include <set>
#include <utility>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "platform/engines/experiment.h"
#include "platform/support/output_file.h"

namespace joinsim {
namespace {

/// The columns of results.csv after the axes, each with its place in the statistics. New ones go
/// last, so that none moves.
constexpr std::array<std::pair<const char*, const char*>, 30> kHeadlines{{
    {"status", "/status"},
    {"cycles", "/cycles"},
    {"results", "/results"},
    {"cycles_per_result", "/cycles_per_result"},
    {"simulated_seconds", "/simulated_seconds"},
    {"iterations", "/iterations"},
    {"on_chip_bytes", "/cost/on_chip_bytes"},
    {"energy_joules", "/cost/energy_joules"},
    {"memory_traffic_bytes", "/memory_traffic_bytes"},
    {"estimate", "/estimate"},
    {"check", "/check"},
    {"bottleneck", "/bottleneck"},
    {"diagnosis", "/diagnosis/0"},
    {"point", "/point"},
    {"delivery_cycles", "/delivery_cycles"},
    {"delivered_seconds", "/delivered_seconds"},
    {"latency_mean", "/latency/mean"},
    {"latency_p50", "/latency/p50"},
    {"latency_p90", "/latency/p90"},
    {"latency_p99", "/latency/p99"},
    {"latency_max", "/latency/max"},
    {"luts", "/cost/luts"},
    {"flip_flops", "/cost/flip_flops"},
    {"block_rams", "/cost/block_rams"},
    {"max_clock_mhz", "/cost/max_clock_mhz"},
    {"clock_limited_by", "/cost/clock_limited_by"},
    {"clock_is_extrapolated", "/cost/clock_is_extrapolated"},
    {"logic_energy_joules", "/cost/logic_energy_joules"},
    {"cycles_low", "/cycles_interval/0"},
    {"cycles_high", "/cycles_interval/1"},
}};

// A spreadsheet would run a cell that starts like a formula.
std::string csvField(const Json& value) {
  if (!value.is_string()) return value.is_null() ? "" : value.dump();
  std::string text = value;
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"';
}

void refuseStandardInput(const Settings& settings) {
  for (const Setting& setting : settings) {
    if (setting.items == std::vector<std::string>{"-"} && !setting.key.ends_with(".separator") &&
        setting.key.find("workload.") != std::string::npos) {
      throw InputError(setting.where, "the points of a sweep cannot share standard input");
    }
  }
}

}  // namespace

std::vector<std::string> SweepFolder::prepare(const SweepFile& sweep, const std::string& title,
                                              bool check, const Notes& notes) const {
  Json manifest{
      {"version", 1}, {"title", title}, {"axes", Json::array()}, {"points", Json::array()}};
  for (const SweepFile::Axis& axis : sweep.axes()) {
    manifest["axes"].push_back({{"key", axis.key}, {"values", axis.labels}});
  }
  std::map<std::string, std::string> scenarios;
  std::vector<std::string> pending;
  std::set<std::string> noted;
  const auto noteOnce = [&](const std::string& note) {
    if (noted.insert(note).second) notes(note);
  };
  for (std::size_t point = 0; point < sweep.size(); ++point) {
    const Settings settings = sweep.settingsOf(point);
    refuseStandardInput(settings);
    Json& entry = manifest["points"].emplace_back(Json{{"values", sweep.labelsOf(point)}});
    try {
      const Experiment experiment(settings, sweep.axes().front().where, noteOnce);
      const RunDescription description = experiment.description();
      const std::string name = description.identity() + (check ? "" : "-unchecked");
      entry["name"] = name;
      if (!isDone(name) && scenarios.emplace(name, description.scenario.yaml()).second) {
        pending.push_back(name);
      }
    } catch (const Unsupported& unsupported) {
      entry["reason"] = unsupported.cause();
    }
  }
  for (const char* stale : {"results.csv", "report.html"}) {
    std::error_code ignored;
    std::filesystem::remove(path() / stale, ignored);
  }
  for (const auto& [name, scenario] : scenarios) write("points/" + name + ".yaml", scenario);
  write("sweep.json", textOf(manifest, 2) + "\n");
  return pending;
}

std::vector<std::string> SweepFolder::commandFor(const std::string& name, bool check) {
  const std::string stem = "points/" + name;
  return {"run",          stem + ".yaml", "--stats",
          stem + ".json", "--jobs=1",     check ? "--reference-cache=references" : "--no-check"};
}

Json SweepFolder::statisticsOf(const std::string& name) const {
  Json statistics =
      Json::parse(std::ifstream(path() / "points" / (name + ".json")), nullptr, false);
  if (!statistics.is_object()) {
    return {{"status", std::filesystem::exists(path() / logOf(name)) ? "failed" : "pending"}};
  }
  // Its files changed between the check and the run.
  const bool isOfAnother =
      !name.starts_with(statistics.value(Json::json_pointer("/host/identity"), "-"));
  return isOfAnother ? Json{{"status", "pending"}} : statistics;
}

bool SweepFolder::isDone(const std::string& name) const {
  const std::string status = statisticsOf(name).value("status", "failed");
  return status != "pending" && status != "failed" && status != "interrupted";
}

Json SweepFolder::gather() const {
  const NamedFile file{path() / "sweep.json", folder_.namedAt};
  Json sweep = Json::parse(readBytes(file), nullptr, false);
  if (!sweep.is_object() || sweep.value("version", 0) != 1 || !sweep["points"].is_array()) {
    throw InputError({file.path.string()}, "this is not the manifest of a sweep, in version 1");
  }
  for (Json& point : sweep["points"]) {
    const Json statistics = point.contains("reason")
                                ? Json{{"status", "unsupported"}, {"diagnosis", {point["reason"]}}}
                                : statisticsOf(point.value("name", ""));
    for (const auto& [column, place] : kHeadlines) {
      point[column] = statistics.value(Json::json_pointer(place), Json());
    }
    if (point.contains("name")) point["point"] = "points/" + point.value("name", "") + ".json";
    point["breakdown"] = statistics.value("breakdown", Json::object());
  }
  return sweep;
}

void SweepFolder::write(const std::string& name, const std::string& text) const {
  OutputFile file({path() / name, folder_.namedAt});
  file.stream() << text;
  file.commit();
}

std::string csvOf(const Json& sweep) {
  std::vector<std::string> fields;
  std::string text;
  const auto endRow = [&] {
    text += fmt::format("{}\n", fmt::join(std::exchange(fields, {}), ","));
  };
  for (const Json& axis : sweep["axes"]) fields.push_back(csvField(axis["key"]));
  for (const auto& [column, place] : kHeadlines) fields.emplace_back(column);
  endRow();
  for (const Json& point : sweep["points"]) {
    for (const Json& value : point["values"]) fields.push_back(csvField(value));
    for (const auto& [column, place] : kHeadlines) fields.push_back(csvField(point[column]));
    endRow();
  }
  return text;
}

}  // namespace joinsim
