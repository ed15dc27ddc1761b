#include <iostream>

#include "platform/results/explanation.h"
#include "sc_main/input_options.h"

namespace joinsim::cli {

ExitStatus explain(const Arguments& arguments) {
  const auto values = parseOptions(
      arguments,
      "joinsim explain INPUT\n\nShows the value of every key, the join plans, the tries and the "
      "memory layout, without\nsimulating.",
      inputOptions());
  if (values) std::cout << explanationOf(experimentFrom(*values));
  return kDone;
}

}  // namespace joinsim::cli
