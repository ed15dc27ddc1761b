#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "platform/workload/relations/value.h"

namespace joinsim::reference {

/// Computes an aggregate for the reference evaluator. It shares no code with the hardware's
/// Accumulator, so that each checks the other.
class Tally {
 public:
  explicit Tally(const Fold& fold) : fold_(fold) {}

  void add(std::span<const Value> binding);
  std::optional<Value> result() const;

 private:
  float sumOfFloats() const;

  const Fold& fold_;
  std::uint64_t count_ = 0;
  std::uint64_t sum_ = 0;
  std::optional<Value> extreme_;
  /// Doubles that do not overlap and add up to the exact sum, as in Shewchuk's method.
  std::vector<double> partials_;
  double infinite_ = 0;
};

}  // namespace joinsim::reference
