#pragma once

#include <string>
#include <vector>

#include "platform/scenario/scenario.h"
#include "platform/workload/datalog/identity.h"

namespace joinsim {

/// What was run, as the statistics and the traces need to know it.
struct RunDescription {
  std::string engine;
  bool usesTiming = false;  ///< whether the timing mode makes a difference
  unsigned megahertz = 0;
  RunConfig config;
  ResolvedScenario scenario;
  std::vector<const Program*> programs = {};  ///< the programs that are known
  /// Trie keys are plain numbers, as when one block is tested.
  bool hasPlainKeys = false;

  /// A digest of all that the result depends on: the scenario, its files and this build.
  std::string identity() const {
    std::string text = scenario.yaml();
    for (const Program* program : programs) text += identityOf(*program);
    return identityOf(Program(), text);
  }
};

}  // namespace joinsim
