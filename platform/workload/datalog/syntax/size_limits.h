#pragma once

#include <cstddef>

#include "platform/workload/datalog/syntax/syntax.h"

namespace joinsim {

inline constexpr std::size_t kMostProgramBytes = 1 << 20;
inline constexpr std::size_t kMostVariables = 256;
inline constexpr std::size_t kMostTermsOfRule = 2'000;
inline constexpr std::size_t kMostArguments = 250;  ///< of a record or a functor

/// Throws InputError if `count` is above `limit`. `what` starts the message, as in "this rule has
/// more terms".
void requireAtMost(std::size_t count, std::size_t limit, const char* what, const Location& where);

/// Refuses a program that is past one of the limits in docs/inputs.md, before any work that grows
/// faster than its size.
void requireWithinLimits(const syntax::Program& program);

}  // namespace joinsim
