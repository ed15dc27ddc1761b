#include "platform/results/report.h"

#include "platform/exploration/sweep_folder.h"
#include "platform/support/output_file.h"
#include "sc_main/commands.h"

namespace joinsim::cli {
namespace {

std::string pageFor(const NamedFile& input) {
  if (std::filesystem::is_directory(input.path)) return reportOfSweep(SweepFolder(input).gather());
  return reportOfRun(input.path.stem(), readStatistics(input));
}

}  // namespace

ExitStatus report(const Arguments& arguments) {
  po::options_description options("Options", 100);
  options.add_options()("output,o", po::value<std::string>()->value_name("FILE"),
                        "the HTML page to write");
  const auto values = parseOptions(arguments,
                                   "joinsim report DIR -o FILE\n\nMakes one HTML page from a "
                                   "sweep's folder. Name a run's statistics file in place of DIR "
                                   "to get\nthe page of that run.",
                                   options);
  if (!values) return kDone;
  if (!values->contains("operand") || !values->contains("output")) {
    throw po::error("name a sweep's folder, and a page with -o");
  }

  const auto& input = (*values)["operand"].as<std::string>();
  const std::string page = pageFor({input, {input}});
  const NamedFile output{(*values)["output"].as<std::string>(), {"-o"}};
  output.requireOtherThan(input);
  OutputFile file(output);
  file.stream() << page;
  file.commit();
  return kDone;
}

}  // namespace joinsim::cli
