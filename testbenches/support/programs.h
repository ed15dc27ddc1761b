#pragma once

#include <string>

#include "platform/workload/datalog/checking/checker.h"
#include "platform/workload/datalog/syntax/parser.h"

namespace joinsim::testing {

/// Parses and checks a program, as the file p.dl.
inline Program programOf(const std::string& text) {
  return checkProgram(parseProgram({text, {"p.dl", 1}}));
}

}  // namespace joinsim::testing
