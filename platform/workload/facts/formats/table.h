#pragma once

#include "platform/workload/facts/formats/table_layout.h"

namespace joinsim {

/// A Reading of a table, with the evidence that ranks it against readings with other separators.
struct TableReading {
  Reading reading;
  /// Strong evidence: the reading found NetworkX's attributes, or found columns where one symbol
  /// could have filled the line.
  bool isEvident = false;
  bool tookQuotesOff = false;
  bool endsBlank = false;   ///< its only blank rows are after the last fact
  bool isStrained = false;  ///< it fits only by leaving out or keeping what looks like data
};

/// Reads CSV or an edge list. All rows must have one width. Throws Misfit.
TableReading readTable(FactFile& file, const TableLayout& layout);

}  // namespace joinsim
