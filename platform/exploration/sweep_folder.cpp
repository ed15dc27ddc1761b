#include "platform/exploration/sweep_folder.h"

#include <fstream>
#include <set>

#include "platform/exploration/results_table.h"
#include "platform/results/report.h"
#include "platform/support/output_file.h"

namespace joinsim {
namespace {

Json entryOf(const Point& point) {
  Json entry{{"values", point.labels}};
  if (point.reason) entry["reason"] = *point.reason;
  for (const Point::Run& run : point.runs) {
    if (entry.contains("name")) {
      entry["repeats"].push_back(run.name);
    } else {
      entry["name"] = run.name;
    }
  }
  return entry;
}

}  // namespace

Json manifestHeadOf(const std::string& title, std::span<const SweepFile::Axis> axes) {
  Json head{{"version", 1}, {"title", title}, {"axes", Json::array()}};
  for (const SweepFile::Axis& axis : axes) {
    head["axes"].push_back({{"key", axis.key}, {"values", axis.labels}});
  }
  return head;
}

std::vector<std::string> SweepFolder::record(Json manifest, std::span<const Point> points) const {
  for (const char* stale : {"results.csv", "report.html"}) remove(stale);
  manifest["points"] = Json::array();
  std::vector<std::string> pending;
  std::set<std::string> seen;
  for (const Point& point : points) {
    manifest["points"].push_back(entryOf(point));
    for (const auto& [name, scenario] : point.runs) {
      if (!seen.insert(name).second || isDone(name)) continue;
      pending.push_back(name);
      write("points/" + name + ".yaml", scenario);
    }
  }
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
  // The identities differ if the point's input files changed between the check and the run.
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
  for (Json& point : sweep["points"]) point.update(figuresOfEntry(point));
  return sweep;
}

Json SweepFolder::figuresOf(const Point& point) const {
  return figuresOfEntry(entryOf(point));
}

Json SweepFolder::figuresOfEntry(const Json& entry) const {
  if (entry.contains("reason")) {
    const Json statistics{{"status", "unsupported"}, {"diagnosis", {entry["reason"]}}};
    return joinsim::figuresOf({&statistics, 1});
  }
  std::vector<std::string> names{entry.value("name", "")};
  for (const Json& name : entry.value("repeats", Json::array())) names.push_back(name);
  std::vector<Json> runs;
  for (const std::string& name : names) {
    runs.emplace_back(statisticsOf(name))["point"] = "points/" + name + ".json";
  }
  return joinsim::figuresOf(runs);
}

Json SweepFolder::publish() const {
  Json results = gather();
  write("results.csv", csvOf(results["axes"], results["points"], resultColumns()));
  write("report.html", reportOfSweep(results));
  return results;
}

void SweepFolder::remove(const std::string& name) const {
  std::error_code ignored;
  std::filesystem::remove(path() / name, ignored);
}

void SweepFolder::write(const std::string& name, const std::string& text) const {
  OutputFile file({path() / name, folder_.namedAt});
  file.stream() << text;
  file.commit();
}

}  // namespace joinsim
