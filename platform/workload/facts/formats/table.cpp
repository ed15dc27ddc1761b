#include "platform/workload/facts/formats/table.h"

#include <algorithm>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/facts/formats/comment_rule.h"
#include "platform/workload/facts/formats/symbol_signs.h"

namespace joinsim {
namespace {

Reading emptyReading(const FactFile& file, const Dialect& dialect) {
  const bool isList = dialect.isOnBlanks() || dialect.separator == "\t";
  const FileFormat said = file.options().kind;
  const FileFormat format = said != FileFormat::automatic ? said
                            : isList                      ? FileFormat::edgeList
                                                          : FileFormat::csv;
  const std::string choice = dialect.isOnBlanks()
                                 ? "format=edge_list"
                                 : "separator=" + (isList ? "tab" : inQuotes(dialect.separator));
  return {file, format, dialect.separatorName(), choice};
}

class TableReader {
 public:
  TableReader(FactFile& file, const TableLayout& layout)
      : file_(file),
        layout_(layout),
        dialect_(layout.dialect),
        reading_(emptyReading(file, dialect_)),
        rows_(file, dialect_, reading_.notes()),
        comments_(file, layout, reading_),
        signs_(file, layout, reading_) {
    reading_.choose(layout.places, layout.names);
    rows_.allowAttributesAfter(std::max(reading_.neededWidth(), layout.names.size()));
  }

  TableReading read() && {
    while (rows_.next()) {
      const bool isMarked = hasCommentMark(rows_.text());
      if (rows_.line() < layout_.firstRowLine) {
        if (isMarked && rows_.line() != layout_.headerLine) comments_.skip();
      } else if (isBlankRow()) {
        if (blanks_++ == 0) rowsAboveBlank_ = reading_.rows();
      } else if (!isMarked || !comments_.isComment(rows_, fitsAsRow())) {
        readRow();
      }
    }
    raiseDoubts();
    noteWhatWasLeftOut();
    const bool endsBlank = blanks_ > 0 && rowsAboveBlank_ == reading_.rows();
    const bool isStrained =
        layout_.hasTitleOnly || reading_.rows() == 0 || signs_.suggestOtherSeparator();
    const bool hasColumns =
        layout_.names.size() > 1 || (reading_.rows() > 0 && signs_.areFollowedByNumbers());
    const bool isEvident = hasAttributes_ || (file_.columns().size() == 1 && hasColumns);
    return {std::move(reading_), isEvident, signs_.tookQuotesOff(), endsBlank, isStrained};
  }

 private:
  /// A spreadsheet writes a blank row as separators alone.
  bool isBlankRow() {
    const std::string_view text = rows_.text();
    if (!hasSymbols_) return text.find_first_not_of(" \t,;") == std::string_view::npos;
    const bool hasSeparator =
        !dialect_.isOnBlanks() && text.find(dialect_.separator) != std::string_view::npos;
    if (!hasSeparator) return (reading_.neededWidth() > 1 ? trimmed(text) : text).empty();
    if (text.find_first_not_of(dialect_.separator) != std::string_view::npos) return false;
    if (separatorsOnly_ == 0 && file_.hasOnlySymbols()) separatorsOnly_ = rows_.line();
    return true;
  }

  bool fitsAsRow() {
    if (!hasSymbols_ && dialect_.isOnBlanks()) return false;
    // A quote that stays open may belong to a row that goes on in the next line.
    if (const auto result = rows_.splitOnly(rows_.text()); result != RowReader::Split::whole) {
      return result == RowReader::Split::openQuote && hasSymbols_ &&
             !readsLikeComment(rows_.text());
    }
    const Fields fields = rows_.fields();
    const bool isTooWide = reading_.rows() == 0 && layout_.width > 0 &&
                           filledWidth() > std::max(layout_.width, reading_.neededWidth());
    if (fields.size() < reading_.neededWidth() || !hasTableWidth() ||
        (isTooWide && dialect_.isOnBlanks())) {
      return false;
    }
    for (std::size_t column = 0; column < layout_.places.size(); ++column) {
      const Type type = file_.columns()[column].type;
      if (!isSymbol(column) && !holdsNumber(fields[layout_.places[column]], type)) return false;
    }
    return true;
  }

  void readRow() {
    const std::size_t remark = remarkStart();
    if (remark == std::string_view::npos) {
      rows_.splitWhole(reading_);
    } else {
      rows_.splitOnly(rows_.text().substr(0, remark));
      ++remarks_;
      if (rows_.filledWidth() < reading_.neededWidth() && rows_.text()[remark] == '{') {
        reading_.badValue(rows_.line(), std::string(kAttributesAreNoColumns));
      }
    }
    if (rows_.fields().size() < reading_.neededWidth()) rows_.refuseAsNarrow(reading_);
    if (!hasTableWidth()) {
      reading_.misfit(
          rows_.line(),
          fmt::format(
              "this row has {} columns, but those above it have {}; correct it, or say which "
              "columns to read with {}. Leave out a title with .skip_rows",
              width(), firstWidth_, file_.key("columns")));
    }
    if (reading_.rows() == 0) firstWidth_ = width();
    filledWidth_ = std::max(filledWidth_, filledWidth());
    hasAttributes_ = hasAttributes_ || rows_.hasAttributes();
    if (dialect_.separator == ";") refuseThousandsPoints();
    if (!hasSymbols_) return reading_.add(rows_.fields(), rows_.line());
    signs_.inspect(rows_, filledWidth());
    fields_.assign(rows_.fields().begin(), rows_.fields().end());
    for (std::size_t place = 0; layout_.isPadded && place < fields_.size(); ++place) {
      if (!rows_.wasQuoted(place)) fields_[place] = trimmed(fields_[place]);
    }
    reading_.add(fields_, rows_.line());
  }

  /// Where a comment, or NetworkX's attributes, follow numbers and a blank.
  std::size_t remarkStart() const {
    const std::string_view text = rows_.text();
    if (hasSymbols_ ||
        (text.find('#') == std::string_view::npos && text.find('{') == std::string_view::npos)) {
      return std::string_view::npos;
    }
    const std::size_t mark = text.find_first_not_of("0123456789+-.eE \t,;");
    const bool isRemark =
        mark > 0 && text[mark - 1] == ' ' && (text[mark] == '#' || text[mark] == '{');
    return isRemark ? mark : std::string_view::npos;
  }

  std::size_t width() const { return rows_.fields().size() - (rows_.hasAttributes() ? 1 : 0); }
  std::size_t filledWidth() const {
    return std::max(std::min(rows_.filledWidth(), width()), reading_.neededWidth());
  }
  /// Rows may differ in blank fields at the end, and in the fields that `columns` does not select.
  bool hasTableWidth() const {
    return reading_.rows() == 0 || width() == firstWidth_ || filledWidth() == filledWidth_ ||
           (!file_.options().columns.empty() && layout_.header == TableLayout::Header::none);
  }
  bool isSymbol(std::size_t column) const { return file_.columns()[column].isText(); }

  // Where ';' separates, ',' is the decimal mark.
  void refuseThousandsPoints() const {
    for (std::size_t column = 0; column < layout_.places.size(); ++column) {
      if (isSymbol(column) ||
          !mayHaveThousandsPoint(trimmed(rows_.fields()[layout_.places[column]]))) {
        continue;
      }
      reading_.misfit(
          rows_.line(),
          "the '.000' here could be decimals or thousands; write the numbers without either");
    }
  }

  void raiseDoubts() {
    if (layout_.doubt) reading_.doubt(layout_.doubt->first, layout_.doubt->second);
    signs_.finish();
    if (separatorsOnly_ != 0 && (reading_.rows() == 0 || reading_.symbols().contains(""))) {
      reading_.doubt(
          separatorsOnly_,
          R"(this row is either blank or holds empty symbols; delete it, or write "" for each)");
    }
  }

  void noteWhatWasLeftOut() {
    for (const std::string& text : layout_.notes) reading_.note(text);
    if (layout_.header == TableLayout::Header::none && file_.hasOnlySymbols() &&
        !file_.isVerbatim() && !file_.options().headers && reading_.rows() > 0) {
      reading_.note("read the first row as a fact; if it is a header, set " +
                    file_.key("header=on"));
    }
    comments_.finish();
    reading_.noteCount("skipped", blanks_, "blank row");
    reading_.noteCount("ignored", filledWidth_ - std::min(filledWidth_, layout_.places.size()),
                       "extra column");
    reading_.noteCount("ignored what follows '#' or '{' in", remarks_, "row");
    if (hasAttributes_) reading_.note("ignored the attributes in braces");
    if (layout_.header == TableLayout::Header::none) reading_.noteIfFirstRowCounts();
    const std::string_view top =
        file_.firstLines().empty() ? std::string_view() : file_.firstLines().front();
    if ((top.starts_with("% sym") || top.starts_with("# Undirected")) &&
        !file_.options().undirected) {
      reading_.note(
          "line 1 calls the graph undirected; if it lists each edge once, the option undirected "
          "adds the other direction");
    }
  }

  FactFile& file_;
  const TableLayout& layout_;
  const Dialect& dialect_;
  const bool hasSymbols_ = file_.hasSymbols();
  Reading reading_;
  RowReader rows_;
  CommentRule comments_;
  SymbolSigns signs_;
  std::vector<std::string_view> fields_;
  std::size_t firstWidth_ = 0;
  std::size_t filledWidth_ = 0;  ///< of the widest row, without its blank fields at the end
  std::size_t blanks_ = 0;
  std::size_t rowsAboveBlank_ = 0;
  std::size_t remarks_ = 0;
  std::size_t separatorsOnly_ = 0;  ///< the first line that holds only separators
  bool hasAttributes_ = false;
};

}  // namespace

TableReading readTable(FactFile& file, const TableLayout& layout) {
  return TableReader(file, layout).read();
}

}  // namespace joinsim
