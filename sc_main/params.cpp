#include <algorithm>
#include <iostream>
#include <numeric>

#include "platform/engines/engine_table.h"
#include "platform/exploration/schema/schema.h"
#include "platform/results/parameter_listing.h"
#include "platform/support/wording.h"
#include "sc_main/commands.h"

namespace joinsim::cli {

ExitStatus params(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("markdown", "print the page docs/parameters.md")(
      "schema", "print a JSON Schema of scenarios, for editors");
  const auto values = parseOptions(
      arguments,
      "joinsim params [ENGINE] [KEY]\n\nLists parameters and counters, with unit, default, range "
      "and "
      "meaning. KEY shows only\none of them or one group, such as hardware.pes or page_cache.",
      options, {"operand", "key"});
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
  std::optional<std::string> key;
  if (values->contains("key")) key = (*values)["key"].as<std::string>();
  if (values->contains("operand")) {
    const auto& name = (*values)["operand"].as<std::string>();
    if (key || std::ranges::count(engineNames(), lowerCase(name)) > 0) {
      engines = {Setting::of("ENGINE", name, {"joinsim params"}).choice(engineNames())};
    } else {
      key = name;
    }
  }
  const bool markdown = values->contains("markdown");
  if (key && markdown) throw po::error("--markdown prints a whole page, and takes no KEY");
  if (key) {
    std::cout << listingOf(*key, engines);
    return kDone;
  }
  std::cout << parameterListing(engines,
                                markdown ? ListingStyle::markdown : ListingStyle::terminal);
  if (!markdown) {
    printNote("to see one key or one group, name it, as in: joinsim params page_cache");
  }
  return kDone;
}

}  // namespace joinsim::cli
