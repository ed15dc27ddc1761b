#pragma once

#include <string>
#include <vector>

#include "platform/workload/facts/formats/row_reader.h"

namespace joinsim {

inline constexpr std::string_view kAttributesAreNoColumns =
    "attributes in braces are not read as columns; have NetworkX write them with data=['weight'], "
    "or declare fewer columns";

/// Where a table's facts are: its header, its first row, and the fields to read.
struct TableLayout {
  /// How the header was found.
  enum class Header : std::uint8_t { none, byShape, byNames };

  Dialect dialect;
  std::vector<std::size_t> places = {};  ///< per column of the relation, its field in a row
  std::size_t firstRowLine = 0;          ///< no line above this one is a fact
  std::size_t width = 0;                 ///< of the first fact, if there is one
  Header header = Header::none;
  std::size_t headerLine = 0;
  std::vector<std::string> names = {};  ///< of all fields, if there is a header
  bool mayHeaderBeFact = false;         ///< only its names distinguish the header from a fact
  bool isPadded = false;                ///< a blank follows each separator of the header
  bool hasTitleOnly = false;            ///< a line was skipped only because it is too short
  std::vector<std::string> notes = {};
  /// A line and a cause, if the columns may not be the ones that are meant.
  std::optional<std::pair<std::size_t, std::string>> doubt = {};
};

/// Finds the title, the header and the index column in a table's first rows, from `firstLine` on.
/// Throws Misfit if the option `columns` gives names that no header has.
TableLayout findLayout(FactFile& file, const Dialect& dialect, std::size_t firstLine);

}  // namespace joinsim
