#include <algorithm>
#include <iostream>
#include <optional>

#include "platform/exploration/advice/advice.h"
#include "platform/results/progress_line.h"
#include "platform/results/run_files.h"
#include "platform/results/summary.h"
#include "platform/support/stopwatch.h"
#include "platform/support/temporary_folder.h"
#include "sc_main/input_options.h"
#include "sc_main/signals.h"
#include "sc_main/study_options.h"

namespace joinsim::cli {
namespace {

po::options_description adviceOptions() {
  po::options_description options = inputOptions();
  auto add = options.add_options();
  add("stats", po::value<std::string>()->value_name("FILE"),
      "write the run's statistics and the advice as JSON");
  add("report", po::value<std::string>()->value_name("FILE"), "write the advice as one HTML page");
  add("seeds", po::value<std::string>()->value_name("N"),
      "run each change with N random seeds, and take the mean");
  addStudyOptions(options);
  return options;
}

void requireAdvisable(const Experiment& experiment, const Location& input) {
  if (experiment.hasTestbench()) {
    throw InputError(input,
                     "a testbench gets no advice; remove the key testbench, and keep the workload");
  }
  if (experiment.engine().estimate()) {
    throw InputError(input, "an estimate gets no advice; set hardware.method to simulate");
  }
}

Outcome runAsItIs(const Experiment& experiment, const po::variables_map& values,
                  const SweepFolder& folder) {
  ProgressLine line;
  return experiment.run({.check = !values.contains("no-check"),
                         .jobs = jobsIn(values).value_or(hostCores()),
                         .outputFolder = {},
                         .referenceCache = NamedFile{folder.path() / "references", {"-o"}},
                         .notes = printNote,
                         .onProgress = [&](const Progress& progress) {
                           line.show(progress);
                           return !isInterrupted();
                         }});
}

}  // namespace

ExitStatus advise(const Arguments& arguments) {
  const Stopwatch stopwatch;
  const auto values = parseOptions(arguments,
                                   "joinsim advise INPUT\n\nSimulates single changes that could "
                                   "speed up a run. Ranks them by the cycles that they save,\nand "
                                   "by that saving relative to the area that they add.",
                                   adviceOptions());
  if (!values) return kDone;
  if (values->contains("slurm") && !values->contains("output")) {
    throw po::error("--slurm needs a folder that the nodes share; name it with -o");
  }
  const Settings settings = settingsFrom(*values);
  const std::filesystem::path input = (*values)["operand"].as<std::string>();
  const std::string seeds = values->contains("seeds") ? (*values)["seeds"].as<std::string>() : "1";
  const auto repeats =
      static_cast<unsigned>(Setting::of("seeds", seeds, {"--seeds"}).number(kSeedCounts));
  const Location origin{input.string(), 1};
  const PointMaker::Options points{origin, repeats, !values->contains("no-check")};
  const Runner runner = runnerFor(*values, true);
  refuseStandardInput(settings);
  const Experiment experiment(settings, points.origin, printNote);
  requireAdvisable(experiment, {input.string()});
  stopOnSignals();
  const RunDescription description = experiment.description();
  RunFiles files({.title = input.stem(),
                  .input = input,
                  .statistics = fileOption(*values, "stats"),
                  .report = fileOption(*values, "report"),
                  .trace = {},
                  .logged = {},
                  .log = {}},
                 description, printNote);
  std::optional<TemporaryFolder> temporary;
  const SweepFolder folder(values->contains("output")
                               ? NamedFile{(*values)["output"].as<std::string>(), {"-o"}}
                               : NamedFile{temporary.emplace().path(), {"TMPDIR"}});

  const Outcome outcome = runAsItIs(experiment, *values, folder);
  std::cout << summaryOf(experiment, outcome) << std::flush;
  for (const std::string& line : outcome.diagnosis) std::cerr << line << '\n';
  if (outcome.status != Status::ok) return outcome.status == Status::mismatch ? kFault : kStopped;
  const Json statistics = joinsim::advise(
      {settings, experiment, outcome, statisticsOf(description, outcome, stopwatch.seconds()),
       input.stem(), points},
      folder, runner);
  if (isInterrupted()) return kStopped;
  std::cout << '\n' << adviceText(statistics);
  files.write(statistics);
  const auto isFault = [](const Json& entry) {
    return entry["status"] == "mismatch" || entry["status"] == "failed";
  };
  return std::ranges::any_of(statistics["advice_stopped"], isFault) ? kFault : kDone;
}

}  // namespace joinsim::cli
