#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "platform/workload/relations/fact_format.h"

// Interprets the names in a table's header. A *place* is the index of a field in a row.

namespace joinsim {

using Names = std::span<const std::string>;
using Places = std::vector<std::size_t>;

/// The place of each of `wanted`, in any letter case. None unless all are there.
std::optional<Places> placesOfNames(Names wanted, Names header);

/// The place of each column of a relation: by its attribute's name, or else by the usual names of
/// an edge's ends, such as source and target.
std::optional<Places> placesByMeaning(const Columns& columns, Names header);

/// Whether this is a name that pandas or R gives to the column that numbers the rows.
bool isIndexName(std::string_view name);

/// Whether a column of this name, such as id, could hold either row numbers or data.
bool mayBeIndexName(std::string_view name);

/// Whether this is what pandas, R or a spreadsheet writes for a missing value.
bool isMissingValue(std::string_view field);

}  // namespace joinsim
