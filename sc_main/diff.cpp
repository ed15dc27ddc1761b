#include <iostream>

#include "platform/exploration/difference.h"
#include "platform/results/report.h"
#include "platform/support/output_file.h"
#include "sc_main/commands.h"

namespace joinsim::cli {

ExitStatus diff(const Arguments& arguments) {
  po::options_description options("Options", 100);
  options.add_options()("output,o", po::value<std::string>()->value_name("PAGE"),
                        "also write the comparison as one HTML page");
  const auto values = parseOptions(
      arguments,
      "joinsim diff A.json B.json\n\nCompares the statistics files of two runs: the keys that "
      "differ, and the change in time, cost\nand counters.",
      options, {"first", "second"});
  if (!values) return kDone;
  if (!values->contains("second")) throw po::error("name two statistics files");
  const auto& first = (*values)["first"].as<std::string>();
  const auto& second = (*values)["second"].as<std::string>();
  Json difference =
      differenceOf(readStatistics({first, {first}}), readStatistics({second, {second}}));
  difference["names"] = {first, second};
  difference["title"] = first + " against " + second;
  if (values->contains("output")) {
    const NamedFile page{(*values)["output"].as<std::string>(), {"-o"}};
    for (const std::string& input : {first, second}) page.requireOtherThan(input);
    OutputFile file(page);
    file.stream() << reportOfDifference(difference);
    file.commit();
  }
  std::cout << differenceText(difference);
  return kDone;
}

}  // namespace joinsim::cli
