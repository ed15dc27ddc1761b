#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "platform/workload/datalog/program.h"

namespace joinsim {

/// The facts of one input relation, which a caller holds in memory.
struct GivenTuples {
  /// A record, or a float that is not whole, is given as its text in a fact file.
  using Field = std::variant<std::int64_t, std::string>;

  std::span<const std::vector<Field>> rows;
  Location where;

  /// Refuses a row that does not suit the relation's columns.
  void addTo(Relation& relation, Dictionary& dictionary) const;
};

}  // namespace joinsim
