#include "platform/exploration/difference.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <vector>

#include <fmt/format.h>

#include "platform/results/parameter_listing.h"

namespace joinsim {
namespace {

/// Adds the values below `node` under their dotted keys. A list of plain values is one value.
void flattenInto(Json& flat, const Json& node, const std::string& key) {
  const bool isGroup =
      node.is_object() || (node.is_array() && std::ranges::any_of(node, &Json::is_structured));
  if (!isGroup) {
    flat[key] = node;
    return;
  }
  for (const auto& [name, below] : node.items()) {
    flattenInto(flat, below, key.empty() ? name : key + "." + name);
  }
}

/// A row for each key whose values differ between two maps. With `all`, a row for every key.
Json rowsOf(const Json& first, const Json& second, bool all) {
  Json keys = first;
  keys.update(second);
  Json rows = Json::array();
  for (const auto& [key, unused] : keys.items()) {
    const Json row{key, first.value(key, Json()), second.value(key, Json())};
    if (all || row[1] != row[2]) rows.push_back(row);
  }
  return rows;
}

Json keysOf(const Json& run) {
  Json flat = Json::object();
  flattenInto(flat, run["config"], "");
  return flat;
}

Json figuresIn(const Json& group, std::initializer_list<const char*> keys) {
  Json figures = Json::object();
  for (const char* key : keys) {
    if (group.contains(key) && !group[key].is_null()) figures[key] = group[key];
  }
  return figures;
}

Json timesOf(const Json& run) {
  Json figures = figuresIn(
      run, {"cycles", "delivery_cycles", "simulated_seconds", "results", "memory_traffic_bytes"});
  if (run.contains("latency")) {
    const Json latency = figuresIn(run["latency"], {"mean", "p99"});
    for (const auto& [key, value] : latency.items()) figures["latency_" + key] = value;
  }
  return figures;
}

Json causesOf(const Json& run) {
  Json cycles = Json::object();
  for (const auto& [cause, share] : run["breakdown"].items()) {
    cycles[cause] = std::llround(share.get<double>() * run["cycles"].get<double>());
  }
  return cycles;
}

Json pricesOf(const Json& run) {
  return figuresIn(run["cost"], {"luts", "flip_flops", "block_rams", "max_clock_mhz",
                                 "on_chip_bytes", "energy_joules"});
}

Json counterSumsOf(const Json& run) {
  std::map<std::string, std::uint64_t> sums;
  for (const auto& [name, count] : run["counters"].items()) {
    sums[withoutNumbers(name)] += count.get<std::uint64_t>();
  }
  return sums.empty() ? Json::object() : Json(sums);
}

// Ranks counters by the factor of their change, after adding a tenth of the run's cycles to both
// values. So a tiny counter that goes from 1 to 3 does not outrank a large one that has halved.
Json mostMoved(const Json& counters, double cycles) {
  constexpr std::size_t kMostShown = 12;
  std::vector<Json> rows(counters.begin(), counters.end());
  std::ranges::stable_sort(rows, std::greater(), [&](const Json& row) {
    const auto count = [&](std::size_t run) {
      return row[run].is_null() ? 0 : row[run].get<double>();
    };
    return std::abs(std::log((count(2) + cycles / 10) / (count(1) + cycles / 10)));
  });
  rows.resize(std::min(rows.size(), kMostShown));
  return rows;
}

std::vector<std::string> warningsOn(const Json& first, const Json& second) {
  std::vector<std::string> warnings;
  for (const auto& [run, which] : {std::pair(&first, "first"), {&second, "second"}}) {
    if ((*run)["status"] != "ok") {
      warnings.push_back(
          fmt::format("The {} run has the status {}.", which, (*run)["status"].get<std::string>()));
    }
    if (run->value("estimate", false)) {
      warnings.push_back(fmt::format("The figures of the {} run are estimates.", which));
    }
  }
  if (first["relations"] != second["relations"]) {
    warnings.emplace_back("The runs have derived different relations.");
  }
  const Json::json_pointer clock("/config/hardware/clock_mhz");
  if (first.value(clock, 0) != second.value(clock, 0)) {
    warnings.emplace_back("The runs' clocks differ, so compare seconds and not cycles.");
  }
  if (first["cost"].contains("luts") != second["cost"].contains("luts")) {
    warnings.emplace_back(
        "Only one of the runs has an area estimate, so only that run counts the energy of its LUTs "
        "and flip-flops.");
  }
  return warnings;
}

std::string cellText(const Json& value) {
  if (value.is_null()) return "-";
  if (value.is_number_float()) return fmt::format("{:.5g}", value.get<double>());
  constexpr std::size_t kLongest = 48;
  const std::string quoted = textOf(value, -1);  // which escapes control characters
  const std::string text = value.is_string() ? quoted.substr(1, quoted.size() - 2) : quoted;
  return text.size() > kLongest ? "..." + text.substr(text.size() - kLongest) : text;
}

}  // namespace

Json differenceOf(const Json& first, const Json& second) {
  const auto section = [&](const char* title, Json (*valuesOf)(const Json&), bool all) {
    return Json{{"title", title}, {"rows", rowsOf(valuesOf(first), valuesOf(second), all)}};
  };
  Json keys = section("Keys that differ", keysOf, false);
  // Two engines share few keys, so list only the shared ones.
  if (first["engine"] != second["engine"]) {
    std::erase_if(keys["rows"].get_ref<Json::array_t&>(),
                  [](const Json& row) { return row[1].is_null() || row[2].is_null(); });
  }
  Json counters = section("Counters that moved most", counterSumsOf, false);
  counters["rows"] = mostMoved(
      counters["rows"], std::max(std::min(first["cycles"], second["cycles"]).get<double>(), 1.0));
  return {{"warnings", warningsOn(first, second)},
          {"bottlenecks", {first["bottleneck"], second["bottleneck"]}},
          {"sections",
           {keys, section("Time", timesOf, true), section("Cycles by cause", causesOf, true),
            section("Cost", pricesOf, true), counters}}};
}

std::string differenceText(const Json& difference) {
  std::string text;
  for (std::size_t run = 0; run < 2; ++run) {
    const std::string bottleneck = difference["bottlenecks"][run];
    text += fmt::format("{}: {}{}{}\n", "AB"[run], difference["names"][run].get<std::string>(),
                        bottleneck.empty() ? "" : ", limited by ",
                        bottleneck.substr(0, bottleneck.find(';')));
  }
  for (const Json& warning : difference["warnings"]) text += warning.get<std::string>() + "\n";
  for (const Json& section : difference["sections"]) {
    text += fmt::format("\n{:<48}{:>14} {:>14} {:>9}\n", section["title"].get<std::string>(), "A",
                        "B", "change");
    if (section["rows"].empty()) text += "  none\n";
    for (const Json& row : section["rows"]) {
      const bool hasChange = row[1].is_number() && row[2].is_number() && row[1] != 0;
      const std::string change =
          hasChange
              ? fmt::format(" {:+8.1f}%", 100 * (row[2].get<double>() / row[1].get<double>() - 1))
              : "";
      text += fmt::format("  {:<45} {:>14} {:>14}{}\n", cellText(row[0]), cellText(row[1]),
                          cellText(row[2]), change);
    }
  }
  return text;
}

}  // namespace joinsim
