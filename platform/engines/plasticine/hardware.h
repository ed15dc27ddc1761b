#pragma once

#include <array>
#include <cstdint>

#include "platform/engines/common/row_order.h"
#include "platform/engines/plasticine/performance_model.h"

namespace joinsim::plasticine {

inline constexpr unsigned kMostBuckets = 1 << 20;

/// All that a scenario says under `hardware`.
struct Hardware {
  enum class Algorithm : std::uint8_t { multiway, cascade };
  enum class Star : std::uint8_t { whereFaster, never, always };
  enum class Method : std::uint8_t { simulate, estimate };

  Chip::Config chip;
  Algorithm algorithm = Algorithm::multiway;
  Star star = Star::whereFaster;
  std::array<unsigned, 3> buckets{};  ///< of the three loops; 0 leaves one to the Mapper
  bool counts = true;
  RowOrder inputs = RowOrder::sorted;
  Method method = Method::simulate;
  // The sizes that an estimate assumes. 0 takes the size from the facts.
  std::uint64_t records = 0;
  std::uint64_t dimensionRecords = 0;
  std::uint64_t keys = 0;
  Assumptions assumptions;

  void declare(Parameters& parameters);
};

}  // namespace joinsim::plasticine
