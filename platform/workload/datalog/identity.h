#pragma once

#include <string>
#include <string_view>

#include "platform/workload/datalog/program.h"

namespace joinsim {

/// A short hash that changes with a program's rules and facts, with `more`, and with this build of
/// joinsim. It does not depend on where the files were.
std::string identityOf(const Program& program, std::string_view more = {});

}  // namespace joinsim
