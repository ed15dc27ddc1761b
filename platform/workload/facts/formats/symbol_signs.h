#pragma once

#include "platform/workload/facts/formats/table_layout.h"

namespace joinsim {

/// Looks for signs that a table was read with the wrong dialect, such as a bracket that a separator
/// has cut open. Any text is a valid symbol, so a wrong dialect can fit every row.
class SymbolSigns {
 public:
  SymbolSigns(const FactFile& file, const TableLayout& layout, Reading& reading)
      : file_(file), layout_(layout), reading_(reading) {}

  /// `width` counts the row's fields without its attributes and its blank ones at the end.
  void inspect(const RowReader& row, std::size_t width);
  /// Adds the notes and doubts to the Reading. Call it after the last row.
  void finish();

  bool tookQuotesOff() const { return hasQuotedSymbol_; }
  /// Whether the separator seems to be part of the symbols, or another seems to separate too.
  bool suggestOtherSeparator() const;
  /// Whether a number follows the symbols in every row.
  bool areFollowedByNumbers() const { return rowsWithNumberAfter_ == reading_.rows(); }

 private:
  void inspectSymbol(const RowReader& row, std::size_t place);
  void inspectExtraField(const RowReader& row);

  const FactFile& file_;
  const TableLayout& layout_;
  Reading& reading_;
  std::size_t paddedSymbols_ = 0;
  std::size_t rowsWithOtherSeparator_ = 0;
  std::size_t rowsWithNumberAfter_ = 0;
  std::size_t needlessQuotes_ = 0;  ///< the first line with a symbol in quotes that needs none
  bool hasQuotedSymbol_ = false;
  bool hasBareWord_ = false;
  bool hasCutSymbol_ = false;
};

}  // namespace joinsim
