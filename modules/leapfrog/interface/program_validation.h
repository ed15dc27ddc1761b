#pragma once

#include "modules/leapfrog/evaluator/compiled_program.h"
#include "modules/leapfrog/types/widths.h"

namespace joinsim::leapfrog {

/// Whether every index of a program is in range and every part fits the others, so that the blocks
/// can run it unchecked. Its tries must lie on pages of `pageNodes`.
bool isValidProgram(const CompiledProgram& program, unsigned pageNodes);

/// Whether hardware of these widths can run every rule of a valid program.
bool fits(const CompiledProgram& program, const Widths& widths);

}  // namespace joinsim::leapfrog
