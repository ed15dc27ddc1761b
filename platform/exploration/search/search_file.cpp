#include "platform/exploration/search/search_file.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "platform/exploration/results_table.h"
#include "platform/scenario/yaml_reader.h"
#include "platform/support/wording.h"

namespace joinsim {
namespace {

void requireColumn(const std::string& name, const Location& where) {
  const std::vector<std::string> columns = numericColumns();
  if (std::ranges::count(columns, name) > 0) return;
  throw InputError(where, inQuotes(name) + " is not a numeric column of results.csv" +
                              suggestion(name, columns));
}

double limitOf(const Setting& setting) {
  const std::string& text = setting.text();
  double limit = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), limit);
  if (error == std::errc() && end == text.data() + text.size() && std::isfinite(limit) &&
      limit >= 0) {
    return limit;
  }
  return static_cast<double>(setting.number({0, std::numeric_limits<std::int64_t>::max()},
                                            setting.key.ends_with("_bytes") ? "bytes" : ""));
}

}  // namespace

void SearchFile::Budget::declare(Parameters& parameters) {
  parameters.add("points", points, "designs", {1, SweepFile::kMostPoints},
                 "How many designs a search may simulate");
  parameters.add("batch", batch, "designs", {1, 1000},
                 "How many designs a search chooses and runs before it looks at their results. "
                 "Raise it to use more cores");
  parameters.add("seed", seed, "", {0, std::numeric_limits<unsigned>::max()},
                 "The random seed that chooses the designs that a search starts from");
}

bool SearchFile::isOfWorkloads(const SweepFile::Axis& axis) {
  return isAtOrBelow(axis.key, "workload") && !isAtOrBelow(axis.key, "workload.variable_order");
}

SearchFile::SearchFile(const NamedFile& file)
    : settings(readSettings(file)),
      sweep(file, settings, {"minimise", "subject_to.*", "points", "batch", "seed"}),
      objectives{"cycles"} {
  settings.applyTo(Parameters::of(budget));
  if (const Setting* minimise = settings.find("minimise")) {
    objectives = minimise->names();
    if (objectives.empty()) {
      throw InputError(minimise->where, "minimise names no column; try [cycles]");
    }
    for (const std::string& column : objectives) {
      requireColumn(column, minimise->where);
      if (Bound{column}.isLower()) {
        throw InputError(minimise->where,
                         "a higher max_clock_mhz is better; minimise seconds_at_max_clock, "
                         "or bound the clock under subject_to");
      }
    }
  }
  for (const Setting* bound : settings.within("subject_to")) {
    const std::string column = bound->key.substr(bound->key.find('.') + 1);
    requireColumn(column, bound->where);
    bounds.push_back({column, limitOf(*bound)});
  }
  if (std::ranges::all_of(sweep.axes(), isOfWorkloads)) {
    throw InputError(sweep.axes().front().where,
                     "every axis lists workloads, so there is no design to choose; add one such as "
                     "hardware.pes");
  }
}

}  // namespace joinsim
