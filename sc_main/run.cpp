#include <algorithm>
#include <iostream>

#include <fmt/format.h>

#include "platform/results/progress_line.h"
#include "platform/results/run_files.h"
#include "platform/results/statistics.h"
#include "platform/results/summary.h"
#include "platform/support/stopwatch.h"
#include "sc_main/input_options.h"
#include "sc_main/signals.h"

namespace joinsim::cli {
namespace {

// Soufflé writes .output relations to the current folder by default, so its users expect files.
void noteUnwrittenOutputs(const Experiment& experiment, const po::variables_map& values) {
  const auto hasOutput = [](const Relation& relation) {
    return !std::ranges::all_of(relation.outputs, &RelationFile::isStandardStream);
  };
  if (values["operand"].as<std::string>().ends_with(".dl") && !values.contains("output-dir") &&
      !experiment.hasTestbench() &&
      std::ranges::any_of(experiment.workloads().front().program.relations, hasOutput)) {
    printNote(".output relations are written only with -D DIR");
  }
}

Outcome runWithProgress(const Experiment& experiment, const po::variables_map& values,
                        RunFiles& files) {
  ProgressLine line;
  return experiment.run({.check = !values.contains("no-check"),
                         .timesBaseline = values.contains("baseline"),
                         .jobs = jobsIn(values).value_or(hostCores()),
                         .outputFolder = fileOption(values, "output-dir"),
                         .prints = true,
                         .referenceCache = fileOption(values, "reference-cache"),
                         .notes = printNote,
                         .onElaborated = [&](const Testbed& testbed) { files.attach(testbed); },
                         .onProgress =
                             [&](const Progress& progress) {
                               line.show(progress);
                               return !isInterrupted();
                             }});
}

RunFiles::Request requestedFiles(const po::variables_map& values, const Experiment& experiment) {
  const std::filesystem::path input = values["operand"].as<std::string>();
  for (const std::string option : {"trace", "log"}) {
    if (values.contains(option) && experiment.engine().estimate()) {
      throw InputError({"--" + option}, "an estimate has nothing to " + option +
                                            "; set hardware.method to simulate");
    }
    if (values.contains(option) && experiment.maySample()) {
      throw InputError({"--" + option},
                       "a sampled run skips most cycles; set timing to accurate or fast");
    }
  }
  return {
      .title = input.stem(),
      .input = input,
      .statistics = fileOption(values, "stats"),
      .report = fileOption(values, "report"),
      .trace = fileOption(values, "trace"),
      .logged = {values.contains("log") ? values["log"].as<Arguments>() : Arguments(), {"--log"}},
      .log = std::nullopt};
}

void reportHostTime(const Outcome& outcome, double totalSeconds) {
  const double speed = static_cast<double>(outcome.cycles.count()) / outcome.simulationSeconds;
  std::cerr << fmt::format("host: {:.2f} s in all, {:.2f} s {} at {:.3g}M cycles/s, {} MB\n",
                           totalSeconds, outcome.simulationSeconds,
                           outcome.sampling ? "sampling" : "simulating", speed / 1e6,
                           peakResidentBytes() / 1'000'000);
}

}  // namespace

ExitStatus run(const Arguments& arguments) {
  const Stopwatch stopwatch;
  po::options_description options = inputOptions();
  auto add = options.add_options();
  add("output-dir,D", po::value<std::string>()->value_name("DIR"),
      "write each .output relation to DIR/RELATION.csv");
  add("stats", po::value<std::string>()->value_name("FILE"), "write the statistics as JSON");
  add("trace", po::value<std::string>()->value_name("FILE"),
      "write a trace: .vcd for a waveform viewer, .json for Perfetto");
  add("log", po::value<Arguments>()->value_name("PATTERN"),
      "print what the matching blocks do in each cycle, as in 'unit0.core.pe*' (repeatable)");
  add("report", po::value<std::string>()->value_name("FILE"),
      "write a report as one self-contained HTML page");
  add("reference-cache", po::value<std::string>()->value_name("DIR"),
      "keep the reference evaluator's answers in DIR, so that later runs are checked sooner");
  add("baseline", "also time a software join on this host's CPU, on one core and on all cores");
  add("jobs,j", po::value<int>()->value_name("N"),
      "host cores to use for sampled timing and --baseline; all by default");
  add("no-check", "do not check the answer against the software reference evaluator");
  const auto values = parseOptions(
      arguments,
      "joinsim run INPUT\n\nSimulates a scenario (.yaml), or a Datalog program (.dl) on default "
      "hardware.",
      options);
  if (!values) return kDone;

  const Experiment experiment = experimentFrom(*values);
  noteUnwrittenOutputs(experiment, *values);
  stopOnSignals();
  const RunDescription description = experiment.description();
  RunFiles files(requestedFiles(*values, experiment), description, printNote);
  const Outcome outcome = runWithProgress(experiment, *values, files);
  const double seconds = stopwatch.seconds();

  files.writeLog(description, outcome);
  std::cout << outcome.printed << summaryOf(experiment, outcome) << std::flush;
  for (const std::string& line : outcome.diagnosis) std::cerr << line << '\n';
  if (outcome.simulationSeconds > 0) reportHostTime(outcome, seconds);
  files.write(description, outcome, seconds);
  if (outcome.status == Status::ok) return kDone;
  return outcome.status == Status::mismatch ? kFault : kStopped;
}

}  // namespace joinsim::cli
