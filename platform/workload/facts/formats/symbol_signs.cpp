#include "platform/workload/facts/formats/symbol_signs.h"

#include <algorithm>

namespace joinsim {

void SymbolSigns::inspect(const RowReader& row, std::size_t width) {
  for (std::size_t column = 0; column < layout_.places.size(); ++column) {
    if (file_.columns()[column].isText()) inspectSymbol(row, layout_.places[column]);
  }
  const std::string_view first = row.fields().front();
  const bool holdsSeveralNumbers =
      trimmed(first).find(' ') != std::string_view::npos &&
      first.find_first_not_of("0123456789-. ") == std::string_view::npos;
  const bool endsWithSeparator =
      first.ends_with(',') || first.ends_with(';') || first.ends_with('|');
  rowsWithOtherSeparator_ +=
      (layout_.dialect.isOnBlanks() ? endsWithSeparator : holdsSeveralNumbers) ? 1 : 0;
  if (width > reading_.neededWidth() && layout_.header == TableLayout::Header::none) {
    inspectExtraField(row);
  }
}

void SymbolSigns::inspectSymbol(const RowReader& row, std::size_t place) {
  const std::string_view symbol = row.fields()[place];
  if (!row.wasQuoted(place)) {
    hasBareWord_ = hasBareWord_ || (!symbol.empty() && !startsLikeNumber(symbol));
    paddedSymbols_ += !layout_.isPadded && trimmed(symbol).size() < symbol.size() ? 1 : 0;
    return;
  }
  hasQuotedSymbol_ = true;
  const char* const special = layout_.dialect.isOnBlanks() ? " \t\r\n\"" : ",;\t\r\n\"";
  const bool needsQuotes = symbol.empty() || hasCommentMark(symbol) ||
                           symbol.find_first_of(special) != std::string_view::npos;
  if (!needsQuotes && needlessQuotes_ == 0) needlessQuotes_ = row.line();
}

void SymbolSigns::inspectExtraField(const RowReader& row) {
  const std::string_view last = row.fields()[reading_.neededWidth() - 1];
  const bool isNumber = startsLikeNumber(row.fields()[reading_.neededWidth()]);
  const auto opens = [&](char open, char close) {
    return std::ranges::count(last, open) > std::ranges::count(last, close);
  };
  const bool isCut =
      opens('(', ')') || opens('[', ']') || (layout_.dialect.isOnBlanks() && !isNumber);
  hasCutSymbol_ = hasCutSymbol_ || isCut;
  rowsWithNumberAfter_ += isNumber && !isCut ? 1 : 0;
  if (!file_.options().columns.empty()) return;
  if (row.hasAttributes() && isCut) {
    reading_.doubt(
        row.line(),
        "a name here holds the separator, since more than an edge stands before the braces; "
        "write the file with another delimiter, such as a tab");
  } else if (last.starts_with("{'") && opens('{', '}')) {
    reading_.doubt(row.line(), std::string(kAttributesAreNoColumns));
  }
}

bool SymbolSigns::suggestOtherSeparator() const {
  return hasCutSymbol_ || rowsWithOtherSeparator_ == reading_.rows();
}

void SymbolSigns::finish() {
  reading_.noteCount("kept the blanks around", paddedSymbols_, "symbol");
  const auto isAmongSymbols = [&](std::size_t place) {
    return reading_.symbols().contains(layout_.names[place]);
  };
  if (layout_.mayHeaderBeFact && std::ranges::any_of(layout_.places, isAmongSymbols)) {
    reading_.doubt(
        layout_.headerLine,
        "this is either a header or a fact, since one of its names is also a value below; set " +
            file_.key("header") + " to on or off");
  }
  // CSV is always read with its quotes. Lists with tabs or blanks are often written without.
  const bool isList = layout_.dialect.isOnBlanks() || layout_.dialect.separator == "\t";
  const bool areQuotesSettled = file_.options().quotes || file_.options().kind == FileFormat::csv;
  if (needlessQuotes_ != 0 && hasBareWord_ && isList && !areQuotesSettled) {
    reading_.doubt(
        needlessQuotes_,
        "the quotes here may be part of the symbol, since other symbols have none; set " +
            file_.key("quotes") + " to on to take them off, or to off to keep them");
  }
}

}  // namespace joinsim
