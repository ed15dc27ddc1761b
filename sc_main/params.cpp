#include <iostream>
#include <numeric>

#include "platform/engines/engine_table.h"
#include "platform/exploration/schema/schema.h"
#include "platform/results/parameter_listing.h"
#include "sc_main/commands.h"

namespace joinsim::cli {

ExitStatus params(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("markdown", "print the page docs/parameters.md")(
      "schema", "print a JSON Schema of scenarios, for editors");
  const auto values = parseOptions(
      arguments,
      "joinsim params [ENGINE]\n\nLists every parameter and counter, with unit, default, range and "
      "meaning.",
      options);
  if (!values) return kDone;
  if (values->contains("schema")) {
    if (values->contains("operand") || values->contains("markdown")) {
      throw po::error("--schema covers every engine, and takes nothing else");
    }
    std::cout << textOf(scenarioSchema(), 1) << '\n';
    return kDone;
  }

  std::vector<std::size_t> engines(engineNames().size());
  std::iota(engines.begin(), engines.end(), 0);
  if (values->contains("operand")) {
    const auto& name = (*values)["operand"].as<std::string>();
    engines = {Setting::of("ENGINE", name, {"joinsim params"}).choice(engineNames())};
  }
  std::cout << parameterListing(
      engines, values->contains("markdown") ? ListingStyle::markdown : ListingStyle::terminal);
  return kDone;
}

}  // namespace joinsim::cli
