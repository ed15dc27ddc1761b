#pragma once

#include "modules/base/parameters.h"
#include "platform/workload/relations/tuples.h"

namespace joinsim {

/// How the host leaves the rows of the facts in memory.
enum class RowOrder : std::uint8_t { sorted, shuffled };

inline void declareInputs(Parameters& parameters, RowOrder& order) {
  parameters.addChoice("inputs", order, {"sorted", "shuffled"},
                       "The order of the input relations' rows in memory when a run starts: sorted "
                       "by their columns, or shuffled at random");
}

/// `facts` must be a sorted set.
inline Tuples inOrder(const Tuples& facts, RowOrder order) {
  return order == RowOrder::shuffled ? facts.shuffled() : facts;
}

}  // namespace joinsim
