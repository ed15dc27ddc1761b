#include "platform/exploration/search/search.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <exception>
#include <iterator>
#include <set>
#include <utility>

#include "platform/exploration/results_table.h"
#include "platform/support/confidence.h"

namespace joinsim {
namespace {

constexpr std::string_view kHeadOfBest = "# The best design that joinsim search has found.\n";

/// Takes 0 as 0.001, so that the logarithm is finite.
double logarithmOf(double figure) {
  return std::log(figure > 0 ? figure : 1e-3);
}

/// Whether a column is a property of the chip. The most demanding workload decides such a column.
bool isPrice(const std::string& column) {
  return std::set<std::string>{"luts", "flip_flops", "block_rams", "on_chip_bytes", "max_clock_mhz"}
      .contains(column);
}

bool setsClock(const SweepFile::Axis& axis) {
  return std::ranges::any_of(axis.values, [](const Settings& value) {
    return value.find("hardware.clock_mhz") != nullptr;
  });
}

Grid gridOf(const SweepFile& sweep) {
  const auto isNumber = [](const std::string& label) {
    return std::isdigit(static_cast<unsigned char>(label[0])) != 0;
  };
  Grid grid;
  for (const SweepFile::Axis& axis : sweep.axes()) {
    if (!SearchFile::isOfWorkloads(axis)) {
      grid.axes.push_back({axis.values.size(), std::ranges::all_of(axis.labels, isNumber)});
    }
  }
  return grid;
}

/// Combines a column over all workloads: the worst value if isPrice(), and otherwise the geometric
/// mean. Null if a workload lacks the column.
Json combined(const std::vector<Json>& workloads, const std::string& column) {
  std::vector<double> logarithms;
  for (const Json& figures : workloads) {
    if (!figures.contains(column) || !figures[column].is_number()) return {};
    logarithms.push_back(logarithmOf(figures[column]));
  }
  if (workloads.size() > 1 && !isPrice(column)) return std::exp(meanOf(logarithms));
  const auto [least, most] = std::ranges::minmax_element(logarithms);
  const auto worst = SearchFile::Bound{column}.isLower() ? least : most;
  return workloads[static_cast<std::size_t>(worst - logarithms.begin())][column];
}

bool dominates(const Json& first, const Json& second, const std::vector<std::string>& objectives) {
  const auto isBetter = [&](const std::string& column) { return first[column] < second[column]; };
  const auto isWorse = [&](const std::string& column) { return first[column] > second[column]; };
  return std::ranges::any_of(objectives, isBetter) && std::ranges::none_of(objectives, isWorse);
}

}  // namespace

Search::Search(const SearchFile& file, const SweepFolder& folder, bool check, const Notes& notes)
    : file_(file),
      folder_(folder),
      check_(check),
      workloads_(file.sweep.combinations(SearchFile::isOfWorkloads)),
      variesClock_(std::ranges::any_of(file.sweep.axes(), setsClock)),
      columns_(file.objectives),
      maker_({file.sweep.axes().front().where, file.sweep.seeds(), check, true}, notes),
      optimiser_(gridOf(file.sweep), file.bounds.size(),
                 std::clamp(file.budget.points / 5, 2U, 20U), file.budget.seed) {
  for (std::size_t axis = 0; axis < file.sweep.axes().size(); ++axis) {
    if (!SearchFile::isOfWorkloads(file.sweep.axes()[axis])) designAxes_.push_back(axis);
  }
  for (const SearchFile::Bound& bound : file.bounds) {
    if (std::ranges::count(columns_, bound.column) == 0) columns_.push_back(bound.column);
  }
  checkAxes();
  protectUsersFiles();
  if (variesClock_ && std::ranges::count(file.objectives, "cycles") > 0) {
    notes(
        "an axis sets the clock, and DRAM takes fewer cycles at a slower clock, so cycles would "
        "favour the slowest; minimise delivered_seconds");
  }
}

void Search::protectUsersFiles() const {
  const NamedFile best{folder_.path() / "best.yaml", {"-o"}};
  if (const Setting* base = file_.settings.find("base")) best.requireOtherThan(base->file().path);
  const bool isUsers = std::filesystem::exists(best.path)
                           ? !readBytes(best).starts_with(kHeadOfBest)
                           : std::filesystem::exists(folder_.path() / "designs.csv") &&
                                 !std::filesystem::exists(folder_.path() / "sweep.json");
  if (isUsers) {
    throw InputError(best.namedAt,
                     "this folder has a best.yaml or a designs.csv that no search has written; "
                     "name another folder");
  }
}

// A value may conflict with only some values of the other axes. So each is tried with their first,
// middle and last values, and is refused only if all three fail.
void Search::checkAxes() {
  const std::vector<SweepFile::Axis>& axes = file_.sweep.axes();
  const auto check = [&](std::size_t axis, std::size_t place) {
    std::exception_ptr first;
    for (const std::size_t halves : {0U, 1U, 2U}) {
      SweepFile::Places point;
      for (const SweepFile::Axis& other : axes) {
        point.push_back((other.values.size() - 1) * halves / 2);
      }
      point[axis] = place;
      try {
        return Experiment::checkKeys(file_.sweep.settingsOf(point), axes.front().where);
      } catch (const InputError&) {
        if (!first) first = std::current_exception();
      }
    }
    std::rethrow_exception(first);
  };
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    for (std::size_t place = 0; place < axes[axis].values.size(); ++place) check(axis, place);
  }
  // Load each workload now, so that an error in its files is not blamed on a design.
  for (const SweepFile::Places& workload : workloads_) {
    const Settings settings = file_.sweep.settingsOf(workload);
    if (!settings.within(kOwnWorkload).empty()) {
      loadWorkload(readWorkload(settings, axes.front().where), [](const std::string&) {});
    }
  }
}

SweepFile::Places Search::merged(const Grid::Places& design, SweepFile::Places workload) const {
  for (std::size_t axis = 0; axis < design.size(); ++axis) {
    workload[designAxes_[axis]] = design[axis];
  }
  return workload;
}

std::vector<std::optional<double>> Search::excessesOf(const Json& figures) const {
  std::vector<std::optional<double>> excesses;
  for (const SearchFile::Bound& bound : file_.bounds) {
    std::optional<double>& excess = excesses.emplace_back();
    if (!figures.contains(bound.column) || !figures[bound.column].is_number()) continue;
    const double distance = std::abs(logarithmOf(figures[bound.column]) - logarithmOf(bound.limit));
    excess = bound.admits(figures[bound.column]) ? -distance : std::max(distance, 1e-9);
  }
  return excesses;
}

bool Search::admit(const Grid::Places& design) {
  std::vector<Point> points;
  std::vector<Json> costs;
  std::optional<std::string> refusal;
  for (const SweepFile::Places& workload : workloads_) {
    const SweepFile::Places places = merged(design, workload);
    try {
      points.push_back(maker_.make(file_.sweep.settingsOf(places), file_.sweep.labelsOf(places)));
      refusal = points.back().reason;
    } catch (const InputError& error) {
      refusal = error.what();
    }
    if (refusal) {
      if (invalid_++ == 0) firstRefusal_ = *refusal;
      optimiser_.tell(design, {{}, excessesOf(Json::object()), true});
      return false;
    }
    costs.push_back(points.back().costBeforeRun);
  }
  Json prices = Json::object();
  for (const std::string& column : columns_) {
    if (isPrice(column)) prices[column] = combined(costs, column);
  }
  const std::vector<std::optional<double>> excesses = excessesOf(prices);
  // Reject a clock that the logic cannot reach, or the highest clock would always win.
  const Json highestClock = combined(costs, "max_clock_mhz");
  const bool isOverclocked =
      variesClock_ && highestClock.is_number() && highestClock < points.front().megahertz;
  if (isOverclocked ||
      std::ranges::any_of(excesses, [](const auto& excess) { return excess > 0; })) {
    ++overBudget_;
    optimiser_.tell(design, {{}, excesses, isOverclocked});
    return false;
  }
  designs_.push_back({design, points_.size()});
  std::ranges::move(points, std::back_inserter(points_));
  return true;
}

bool Search::learnFrom(Design& design) {
  std::vector<Json> runs;
  std::string status = "ok";
  for (std::size_t workload = 0; workload < workloads_.size(); ++workload) {
    runs.push_back(folder_.figuresOf(points_[design.firstPoint + workload]));
    if (status == "ok") status = runs.back()["status"];
  }
  if (status == "pending" || status == "interrupted") return false;
  design.figures = {{"values", Json::array()}, {"status", status}};
  for (const std::size_t axis : designAxes_) {
    design.figures["values"].push_back(points_[design.firstPoint].labels[axis]);
  }
  Optimiser::Finding finding{
      .objectives = {}, .excesses = excessesOf(Json::object()), .hasFailed = status != "ok"};
  for (const std::string& column : columns_) {
    design.figures[column] = finding.hasFailed ? Json() : combined(runs, column);
    if (finding.hasFailed || design.figures[column].is_number()) continue;
    const Setting* bound = file_.settings.find("subject_to." + column);
    throw InputError((bound != nullptr ? bound : file_.settings.find("minimise"))->where,
                     "this engine or workload gives no " + column + "; use a figure from " +
                         runs.front()["point"].get<std::string>());
  }
  design.figures["caveats"] = runs.front()["caveats"];
  for (const char* end : {"cycles_low", "cycles_high"}) design.figures[end] = combined(runs, end);
  if (!finding.hasFailed) {
    for (const std::string& column : file_.objectives) {
      finding.objectives.push_back(logarithmOf(design.figures[column]));
    }
    finding.excesses = excessesOf(design.figures);
  }
  design.figures["within_bounds"] =
      !finding.hasFailed &&
      std::ranges::none_of(finding.excesses, [](const auto& excess) { return excess > 0; });
  optimiser_.tell(design.places, std::move(finding));
  return true;
}

Json Search::run(const Runner& runner, const std::function<void(std::size_t)>& onProgress) {
  const SearchFile::Budget& budget = file_.budget;
  const std::size_t mostRejections = 200 + 10 * std::size_t{budget.points};
  for (bool goesOn = true; goesOn && designs_.size() < budget.points;) {
    const std::size_t first = designs_.size();
    while (goesOn && designs_.size() < std::min<std::size_t>(first + budget.batch, budget.points)) {
      const std::optional<Grid::Places> design = optimiser_.next();
      goesOn = design && (admit(*design) || overBudget_ + invalid_ < mostRejections);
    }
    if (designs_.size() == first) break;
    if (first == 0) {
      for (const char* stale : {"best.yaml", "designs.csv"}) folder_.remove(stale);
    }
    goesOn = runner({folder_, folder_.record(manifest(), points_), check_}) && goesOn;
    for (std::size_t design = first; design < designs_.size(); ++design) {
      goesOn = learnFrom(designs_[design]) && goesOn;
    }
    onProgress(designs_.size());
  }
  return publish();
}

Json Search::manifest() const {
  Json search{{"minimise", file_.objectives},   {"subject_to", Json::object()},
              {"axes", Json::array()},          {"workloads", workloads_.size()},
              {"over_budget", overBudget_},     {"invalid", invalid_},
              {"first_refusal", firstRefusal_}, {"designs", Json::array()}};
  for (const SearchFile::Bound& bound : file_.bounds) {
    search["subject_to"][bound.column] = bound.limit;
  }
  for (const std::size_t axis : designAxes_) {
    search["axes"].push_back({{"key", file_.sweep.axes()[axis].key}});
  }
  const Design* best = nullptr;
  const auto counts = [](const Design& design) {
    return design.figures.is_object() && design.figures["within_bounds"] == true;
  };
  for (const Design& design : designs_) {
    if (design.figures.is_null()) continue;
    const bool isOnFront =
        counts(design) && std::ranges::none_of(designs_, [&](const Design& other) {
          return counts(other) && dominates(other.figures, design.figures, file_.objectives);
        });
    const std::string& first = file_.objectives.front();
    if (isOnFront && (best == nullptr || design.figures[first] < best->figures[first])) {
      best = &design;
      search["best"] = search["designs"].size();
    }
    search["designs"].emplace_back(design.figures)["on_front"] = isOnFront;
    search["designs"].back()["first_point"] = design.firstPoint;
  }
  Json manifest = manifestHeadOf(file_.sweep.title(), file_.sweep.axes());
  manifest["search"] = search;
  return manifest;
}

Json Search::publish() const {
  const Json head = manifest();
  const Json& search = head["search"];
  folder_.record(head, points_);
  std::vector<std::string> columns{"status"};
  columns.insert(columns.end(), columns_.begin(), columns_.end());
  columns.insert(columns.end(), {"cycles_low", "cycles_high", "within_bounds", "on_front"});
  folder_.write("designs.csv", csvOf(search["axes"], search["designs"], columns));
  if (search.contains("best")) {
    const std::size_t point = search["designs"][search["best"].get<std::size_t>()]["first_point"];
    folder_.write("best.yaml", std::string(kHeadOfBest) + points_[point].runs.front().scenario);
  } else {
    folder_.remove("best.yaml");
  }
  return folder_.publish();
}

}  // namespace joinsim
