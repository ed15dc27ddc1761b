#include <iostream>

#include "sc_main/input_options.h"

namespace joinsim::cli {

ExitStatus rtl(const Arguments& arguments) {
  const auto values = parseOptions(
      arguments,
      "joinsim rtl INPUT\n\nPrints the SystemVerilog package that configures the RTL as the "
      "scenario's hardware, without\nsimulating.",
      inputOptions());
  if (!values) return kDone;
  Settings settings = settingsFrom(*values);
  const Setting* engine = settings.find("engine");
  if (engine != nullptr && engine->items != std::vector<std::string>{"leapfrog"}) {
    throw InputError(engine->where, "only the engine leapfrog has RTL; set engine to leapfrog");
  }
  settings.set(Setting::of("hardware.implementation", "rtl", {"joinsim rtl"}));
  const Experiment experiment(settings, {(*values)["operand"].as<std::string>(), 1}, printNote);
  std::cout << experiment.engine().rtlPackage(printNote);
  return kDone;
}

}  // namespace joinsim::cli
