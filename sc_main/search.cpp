#include "platform/exploration/search/search.h"

#include <algorithm>
#include <iostream>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "sc_main/signals.h"
#include "sc_main/study_options.h"

namespace joinsim::cli {
namespace {

std::string designText(const Json& search, const Json& design) {
  std::vector<std::string> figures;
  Json columns = search["subject_to"];
  for (const Json& objective : search["minimise"]) columns.erase(objective.get<std::string>());
  const auto add = [&](const std::string& column) {
    const double figure = design[column];
    figures.push_back(figure < 1000 ? fmt::format("{} {:.4g}", column, figure)
                                    : fmt::format("{} {:.0f}", column, figure));
  };
  for (const Json& objective : search["minimise"]) add(objective);
  for (const auto& [column, limit] : columns.items()) add(column);
  if (design["cycles_low"].is_number()) {
    figures.push_back(fmt::format("cycles from {:.0f} to {:.0f}",
                                  design["cycles_low"].get<double>(),
                                  design["cycles_high"].get<double>()));
  }
  std::vector<std::string> values;
  for (std::size_t axis = 0; axis < design["values"].size(); ++axis) {
    values.push_back(search["axes"][axis]["key"].get<std::string>() + "=" +
                     design["values"][axis].get<std::string>());
  }
  return fmt::format("  {}\n    {}\n", fmt::join(figures, ", "), fmt::join(values, " "));
}

void printFindings(const Json& search, const SweepFolder& folder) {
  std::cout << fmt::format("{} simulated, and {} rejected without a run for breaking a bound\n",
                           counted(search["designs"].size(), "design"),
                           search["over_budget"].dump());
  if (search["invalid"] > 0) {
    std::cout << fmt::format("{} could not run, the first because of {}\n",
                             counted(search["invalid"], "design"),
                             search["first_refusal"].get<std::string>());
  }
  if (!search.contains("best")) {
    std::cout
        << "No design was found within the bounds. Loosen them, or give the axes smaller values.\n";
    return;
  }
  const Json& best = search["designs"][search["best"].get<std::size_t>()];
  if (search["minimise"].size() == 1) {
    std::cout << "The best:\n" << designText(search, best);
  } else {
    std::vector<Json> front;
    std::ranges::copy_if(search["designs"], std::back_inserter(front),
                         [](const Json& design) { return design["on_front"] == true; });
    const std::string first = search["minimise"].front();
    std::ranges::stable_sort(front, {},
                             [&](const Json& design) { return design[first].get<double>(); });
    std::cout << "The Pareto front:\n";
    for (const Json& design : front) std::cout << designText(search, design);
  }
  for (const Json& caveat : best["caveats"]) std::cout << caveat.get<std::string>() << '\n';
  const auto rivals = std::ranges::count_if(search["designs"], [&](const Json& design) {
    return &design != &best && design["within_bounds"] == true &&
           design["cycles_low"].is_number() && design["cycles_low"] <= best["cycles_high"];
  });
  if (rivals > 0 && search["minimise"] == Json{"cycles"}) {
    std::cout << fmt::format(
        "The best design's 95% interval overlaps that of {}, so its lead may be chance.\n",
        counted(static_cast<std::size_t>(rivals), "other design"));
  }
  std::cout << fmt::format("{}, {}\n", (folder.path() / "best.yaml").string(),
                           (folder.path() / "report.html").string());
}

}  // namespace

ExitStatus search(const Arguments& arguments) {
  po::options_description options("Options", 100);
  addStudyOptions(options);
  const auto values = parseOptions(
      arguments,
      "joinsim search FILE -o DIR\n\nSearches the values that FILE lists for the best design "
      "within its bounds. With several\nobjectives, it finds the Pareto front: the designs that no "
      "other beats in all of them.",
      options);
  if (!values) return kDone;
  if (!values->contains("operand") || !values->contains("output")) {
    throw po::error("name a search file, and a folder with -o");
  }
  const Runner runner = runnerFor(*values, false);
  const auto& path = (*values)["operand"].as<std::string>();
  const SearchFile file({path, {path}});
  const SweepFolder folder({(*values)["output"].as<std::string>(), {"-o"}});
  std::size_t shown = 0;
  const Json results = Search(file, folder, !values->contains("no-check"), printNote)
                           .run(runner, [&](std::size_t done) {
                             showProgress(std::exchange(shown, done), done, file.budget.points);
                           });
  // A design that deadlocks or is stopped is a valid result of a search. A wrong answer is a fault.
  const ExitStatus status = reportTroubles(results, folder);
  printFindings(results["search"], folder);
  if (status == kFault) return kFault;
  const bool isWhole =
      results["points"].size() ==
      results["search"]["designs"].size() * results["search"]["workloads"].get<std::size_t>();
  return isWhole && !isInterrupted() && results["search"].contains("best") ? kDone : kStopped;
}

}  // namespace joinsim::cli
