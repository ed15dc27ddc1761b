#include "platform/exploration/results_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "platform/support/confidence.h"

namespace joinsim {
namespace {

struct Headline {
  const char* column;
  const char* place;  ///< JSON pointer into the statistics, unless this file computes the value
  bool isNumber = true;
};

/// The columns of results.csv. Add new ones at the end, so that no column moves.
constexpr std::array kHeadlines{
    Headline{"status", "/status", false},
    Headline{"cycles", "/cycles"},
    Headline{"results", "/results"},
    Headline{"cycles_per_result", "/cycles_per_result"},
    Headline{"simulated_seconds", "/simulated_seconds"},
    Headline{"iterations", "/iterations"},
    Headline{"on_chip_bytes", "/cost/on_chip_bytes"},
    Headline{"energy_joules", "/cost/energy_joules"},
    Headline{"memory_traffic_bytes", "/memory_traffic_bytes"},
    Headline{"estimate", "/estimate", false},
    Headline{"check", "/check", false},
    Headline{"bottleneck", "/bottleneck", false},
    Headline{"diagnosis", "/diagnosis/0", false},
    Headline{"point", "/point", false},
    Headline{"delivery_cycles", "/delivery_cycles"},
    Headline{"delivered_seconds", "/delivered_seconds"},
    Headline{"latency_mean", "/latency/mean"},
    Headline{"latency_p50", "/latency/p50"},
    Headline{"latency_p90", "/latency/p90"},
    Headline{"latency_p99", "/latency/p99"},
    Headline{"latency_max", "/latency/max"},
    Headline{"luts", "/cost/luts"},
    Headline{"flip_flops", "/cost/flip_flops"},
    Headline{"block_rams", "/cost/block_rams"},
    Headline{"max_clock_mhz", "/cost/max_clock_mhz"},
    Headline{"clock_limited_by", "/cost/clock_limited_by", false},
    Headline{"clock_is_extrapolated", "/cost/clock_is_extrapolated", false},
    Headline{"logic_energy_joules", "/cost/logic_energy_joules"},
    Headline{"cycles_low", "/cycles_interval/0"},
    Headline{"cycles_high", "/cycles_interval/1"},
    Headline{"seeds", "/seeds"},
    Headline{"seconds_at_max_clock", "/seconds_at_max_clock"},
    Headline{"fits_device", "/cost/fits_device", false},
};

// A spreadsheet would run a cell that starts like a formula.
std::string csvField(const Json& value) {
  if (!value.is_string()) return value.is_null() ? "" : value.dump();
  std::string text = value;
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"';
}

Json figuresOfRun(const Json& statistics) {
  Json figures;
  for (const Headline& headline : kHeadlines) {
    figures[headline.column] = statistics.value(Json::json_pointer(headline.place), Json());
  }
  if (figures["max_clock_mhz"].is_number()) {
    figures["seconds_at_max_clock"] =
        (statistics.value("cycles", 0.0) + statistics.value("delivery_cycles", 0.0)) /
        (figures["max_clock_mhz"].get<double>() * 1e6);
  }
  figures["caveats"] = statistics.value("caveats", Json::array());
  figures["breakdown"] = statistics.value("breakdown", Json::object());
  return figures;
}

std::vector<double> numbersAt(const std::vector<Json>& runs, const Json::json_pointer& place) {
  std::vector<double> numbers;
  for (const Json& run : runs) {
    if (run.contains(place) && run[place].is_number()) numbers.push_back(run[place]);
  }
  return numbers;
}

}  // namespace

std::vector<std::string> resultColumns() {
  std::vector<std::string> columns;
  for (const Headline& headline : kHeadlines) columns.emplace_back(headline.column);
  return columns;
}

std::vector<std::string> numericColumns() {
  std::vector<std::string> columns;
  for (const Headline& headline : kHeadlines) {
    if (headline.isNumber) columns.emplace_back(headline.column);
  }
  return columns;
}

Json figuresOf(std::span<const Json> runs) {
  std::vector<Json> each;
  for (const Json& run : runs) {
    if (each.emplace_back(figuresOfRun(run))["status"] != "ok") return each.back();
  }
  Json mean = each.front();
  mean["seeds"] = each.size();
  if (each.size() == 1) return mean;
  const Json leaves = mean.flatten();
  for (const auto& [key, first] : leaves.items()) {
    const Json::json_pointer place(key);
    const std::vector<double> numbers = numbersAt(each, place);
    if (numbers.empty() || std::ranges::min(numbers) == std::ranges::max(numbers)) continue;
    mean[place] =
        first.is_number_float() ? Json(meanOf(numbers)) : Json(std::llround(meanOf(numbers)));
  }
  const std::vector<double> cycles = numbersAt(each, Json::json_pointer("/cycles"));
  mean["cycles_by_seed"] = cycles;
  // In sampled timing all seeds share some error, which their spread does not show. So the interval
  // is at least as wide as the sampling interval.
  double margin = marginOfMean(cycles);
  if (mean["cycles_high"].is_number()) {
    margin = std::max(margin, mean["cycles_high"].get<double>() - meanOf(cycles));
  }
  mean["cycles_low"] = std::llround(std::max(meanOf(cycles) - margin, 0.0));
  mean["cycles_high"] = std::llround(meanOf(cycles) + margin);
  return mean;
}

std::string csvOf(const Json& axes, const Json& rows, const std::vector<std::string>& columns) {
  std::vector<std::string> fields;
  std::string text;
  const auto endRow = [&] {
    text += fmt::format("{}\n", fmt::join(std::exchange(fields, {}), ","));
  };
  for (const Json& axis : axes) fields.push_back(csvField(axis["key"]));
  fields.insert(fields.end(), columns.begin(), columns.end());
  endRow();
  for (const Json& row : rows) {
    for (const Json& value : row["values"]) fields.push_back(csvField(value));
    for (const std::string& column : columns) fields.push_back(csvField(row[column]));
    endRow();
  }
  return text;
}

}  // namespace joinsim
