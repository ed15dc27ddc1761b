#include <iostream>
#include <unistd.h>

#include <boost/algorithm/string/erase.hpp>
#include <fmt/format.h>

#include "platform/exploration/runners.h"
#include "platform/results/report.h"
#include "platform/support/wording.h"
#include "sc_main/input_options.h"
#include "sc_main/signals.h"

namespace joinsim::cli {
namespace {

// A terminal gets one bar that fills, and a log a line at each tenth.
void showProgress(std::size_t ended, std::size_t all) {
  constexpr std::size_t kWidth = 40;
  const bool isTerminal = isatty(STDERR_FILENO) != 0;
  if (!isTerminal && ended * 10 / all == (ended - 1) * 10 / all) return;
  std::cerr << fmt::format("[{:<{}}] {} of {}{}", std::string(ended * kWidth / all, '#'), kWidth,
                           ended, all, isTerminal && ended < all ? '\r' : '\n');
}

ExitStatus summarise(const Json& results, const SweepFolder& folder) {
  std::size_t good = 0;
  std::size_t unsupported = 0;
  bool anyFault = false;
  for (const Json& point : results["points"]) {
    const std::string status = point["status"];
    anyFault = anyFault || (status == "failed" && !isInterrupted()) || status == "mismatch";
    if (status == "ok") {
      ++good;
      continue;
    }
    if (status == "unsupported") {
      ++unsupported;
      continue;
    }
    if (isInterrupted() && status != "mismatch") continue;  // a rerun does these
    std::cerr << fmt::format("{} at {}; see {}\n", status,
                             fmt::join(point["values"].get<Arguments>(), ", "),
                             (folder.path() / SweepFolder::logOf(point["name"])).string());
  }
  std::cout << fmt::format(
      "{} of {} ok{}: {}, {}\n", good, counted(results["points"].size(), "point"),
      unsupported > 0 ? fmt::format(", {} unsupported", unsupported) : "",
      (folder.path() / "results.csv").string(), (folder.path() / "report.html").string());
  if (unsupported == results["points"].size()) return kBadInput;
  if (good + unsupported == results["points"].size()) return kDone;
  return anyFault ? kFault : kStopped;
}

}  // namespace

ExitStatus sweep(const Arguments& arguments) {
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("output,o", po::value<std::string>()->value_name("DIR"),
      "where the results go; a rerun does only what is missing");
  add("jobs,j", po::value<int>()->value_name("N"),
      "points to run at once; one for each core by default");
  add("slurm", "submit the points as a Slurm job array, and wait for it");
  add("no-check", "skip the comparison with the reference evaluator");
  const auto values = parseOptions(arguments,
                                   "joinsim sweep FILE -o DIR\n\nRuns a scenario at every "
                                   "combination of some values of its keys.",
                                   options);
  if (!values) return kDone;
  if (!values->contains("operand") || !values->contains("output")) {
    throw po::error("name a sweep file, and a folder with -o");
  }
  const std::optional<unsigned> jobs = jobsIn(*values);

  const std::filesystem::path file = (*values)["operand"].as<std::string>();
  const SweepFile points({file, {file.string()}});
  const SweepFolder folder({(*values)["output"].as<std::string>(), {"-o"}});
  const std::string title = boost::erase_last_copy(file.stem().string(), ".sweep");
  const bool check = !values->contains("no-check");
  const Batch batch{folder, folder.prepare(points, title, check, printNote), check};
  std::cerr << fmt::format("{}, {} to run\n", counted(points.size(), "point"), batch.names.size());
  if (!values->contains("slurm")) {
    runLocally(batch, jobs.value_or(hostCores()),
               [&](std::size_t ended) { showProgress(ended, batch.names.size()); });
  } else if (!batch.names.empty()) {
    stopOnSignals();
    runOnSlurm(batch, jobs.value_or(0), isInterrupted,
               [](const std::string& line) { std::cerr << line << '\n'; });
  }

  const Json results = folder.gather();
  folder.write("results.csv", csvOf(results));
  folder.write("report.html", reportOfSweep(results));
  return summarise(results, folder);
}

}  // namespace joinsim::cli
