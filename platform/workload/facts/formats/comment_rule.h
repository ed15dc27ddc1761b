#pragma once

#include "platform/workload/facts/formats/table_layout.h"

namespace joinsim {

/// Decides whether a table's line that starts with #, % or // is a comment or a row. A symbol may
/// start with those marks too. If the other lines do not settle the question, the Reading gets a
/// doubt.
class CommentRule {
 public:
  CommentRule(const FactFile& file, const TableLayout& layout, Reading& reading)
      : file_(file), layout_(layout), reading_(reading) {}

  /// Counts a comment above the header.
  void skip() { ++comments_; }
  /// `fitsAsRow` says whether the line has the table's width, and numbers in the numeric columns.
  bool isComment(const RowReader& rows, bool fitsAsRow);
  /// Adds the notes and doubts to the Reading. Call it after the last line.
  void finish();

 private:
  const FactFile& file_;
  const TableLayout& layout_;
  Reading& reading_;
  std::size_t comments_ = 0;
  std::size_t markedRows_ = 0;
  bool hasSureComment_ = false;
  std::size_t likelyRow_ = 0;  ///< the first line that is a row only in a file without comments
  std::size_t unclear_ = 0;    ///< the first line that may be either
};

}  // namespace joinsim
