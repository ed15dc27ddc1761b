#pragma once

#include "platform/support/text_file.h"
#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

/// Parses a program in Soufflé's syntax.
syntax::Program parseProgram(const SourceText& source);

}  // namespace joinsim
