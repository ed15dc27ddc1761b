#include <algorithm>
#include <iostream>

#include <fmt/format.h>

#include "platform/scenario/yaml_reader.h"
#include "platform/support/wording.h"
#include "sc_main/study_options.h"

namespace joinsim::cli {
namespace {

ExitStatus summarise(const Json& results, const SweepFolder& folder) {
  const ExitStatus status = reportTroubles(results, folder);
  const Json& points = results["points"];
  const auto count = [&](const char* wanted) {
    return static_cast<std::size_t>(std::ranges::count_if(
        points, [&](const Json& point) { return point["status"] == wanted; }));
  };
  const std::size_t unsupported = count("unsupported");
  std::cout << fmt::format("{} of {} ok{}: {}, {}\n", count("ok"), counted(points.size(), "point"),
                           unsupported > 0 ? fmt::format(", {} unsupported", unsupported) : "",
                           (folder.path() / "results.csv").string(),
                           (folder.path() / "report.html").string());
  return unsupported == points.size() ? kBadInput : status;
}

}  // namespace

ExitStatus sweep(const Arguments& arguments) {
  po::options_description options("Options", 100);
  addStudyOptions(options);
  const auto values = parseOptions(arguments,
                                   "joinsim sweep FILE -o DIR\n\nRuns a scenario with every "
                                   "combination of the values that FILE lists for its keys.",
                                   options);
  if (!values) return kDone;
  if (!values->contains("operand") || !values->contains("output")) {
    throw po::error("name a sweep file, and a folder with -o");
  }
  const Runner runner = runnerFor(*values, true);
  const auto& path = (*values)["operand"].as<std::string>();
  const SweepFile file({path, {path}}, readSettings({path, {path}}));
  const SweepFolder folder({(*values)["output"].as<std::string>(), {"-o"}});
  const bool check = !values->contains("no-check");

  // Every point is checked before anything is written.
  PointMaker maker({file.axes().front().where, file.seeds(), check}, printNote);
  std::vector<Point> points;
  for (const SweepFile::Places& places : file.combinations()) {
    points.push_back(maker.make(file.settingsOf(places), file.labelsOf(places)));
  }
  const Batch batch{folder, folder.record(manifestHeadOf(file.title(), file.axes()), points),
                    check};
  std::cerr << fmt::format("{}{}, {} to run\n", counted(points.size(), "point"),
                           file.seeds() > 1 ? " of " + counted(file.seeds(), "seed") : "",
                           batch.names.size());
  runner(batch);
  return summarise(folder.publish(), folder);
}

}  // namespace joinsim::cli
