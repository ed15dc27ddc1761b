#include "sc_main/study_options.h"

#include <iostream>
#include <unistd.h>

#include <fmt/format.h>

#include "sc_main/input_options.h"
#include "sc_main/signals.h"

namespace joinsim::cli {

void addStudyOptions(po::options_description& options) {
  auto add = options.add_options();
  add("output,o", po::value<std::string>()->value_name("DIR"),
      "the folder for the results; a rerun simulates only what is missing");
  add("jobs,j", po::value<int>()->value_name("N"),
      "simulations to run at once; one for each core by default");
  add("slurm", "submit the simulations as a Slurm job array, and wait for it");
  add("no-check", "do not check the answers against the software reference evaluator");
}

Runner runnerFor(const po::variables_map& values, bool showsProgress) {
  const std::optional<unsigned> jobs = jobsIn(values);
  if (!values.contains("slurm")) {
    return [jobs, showsProgress](const Batch& batch) {
      runLocally(batch, jobs.value_or(hostCores()), isInterrupted, [&](std::size_t ended) {
        if (showsProgress) showProgress(ended - 1, ended, batch.names.size());
      });
      return !isInterrupted();
    };
  }
  return [jobs](const Batch& batch) {
    if (batch.names.empty()) return true;
    stopOnSignals();
    runOnSlurm(batch, jobs.value_or(0), isInterrupted,
               [](const std::string& line) { std::cerr << line << '\n'; });
    return !isInterrupted();
  };
}

void showProgress(std::size_t before, std::size_t ended, std::size_t all) {
  constexpr std::size_t kWidth = 40;
  const bool isTerminal = isatty(STDERR_FILENO) != 0;
  if (!isTerminal && ended * 10 / all == before * 10 / all) return;
  std::cerr << fmt::format("[{:<{}}] {} of {}{}", std::string(ended * kWidth / all, '#'), kWidth,
                           ended, all, isTerminal && ended < all ? '\r' : '\n');
}

ExitStatus reportTroubles(const Json& results, const SweepFolder& folder) {
  ExitStatus worst = kDone;
  for (const Json& point : results["points"]) {
    const std::string status = point["status"];
    if (status == "ok" || status == "unsupported") continue;
    const bool isFault = (status == "failed" && !isInterrupted()) || status == "mismatch";
    worst = isFault || worst == kFault ? kFault : kStopped;
    if (isInterrupted() && status != "mismatch") continue;  // a rerun repeats these points
    const std::filesystem::path statistics = folder.path() / point["point"].get<std::string>();
    std::cerr << fmt::format("{} at {}; see {}\n", status,
                             fmt::join(point["values"].get<Arguments>(), ", "),
                             (folder.path() / SweepFolder::logOf(statistics.stem())).string());
  }
  return worst;
}

}  // namespace joinsim::cli
