#pragma once

#include <memory>
#include <string>
#include <vector>

#include "platform/engines/common/engine.h"

// The build writes their definitions, from JOINSIM_ENGINES in the top CMakeLists.txt.

namespace joinsim {

/// The names of all engines. The first is the default.
std::vector<std::string> engineNames();
/// Makes the engine with this index in engineNames(), in its default preset.
std::unique_ptr<Engine> makeEngine(std::size_t index);

}  // namespace joinsim
