#pragma once

#include <cstdint>

namespace joinsim {

/// Accurate timing grants every shared resource in time order. Fast timing lets a block work up
/// to a quantum ahead. Sampled timing is accurate timing of a part of the work.
enum class Timing : std::uint8_t { accurate, fast, sampled };

}  // namespace joinsim
