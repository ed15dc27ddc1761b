#include "platform/workload/facts/formats/table_layout.h"

#include <algorithm>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/facts/formats/column_names.h"

namespace joinsim {
namespace {

/// One of a table's first rows.
struct Record {
  std::size_t line = 0;
  std::string text;
  std::vector<std::string> fields = {};  ///< none if its quotes are wrong
  std::size_t width = 0;                 ///< without blank fields at the end, or attributes
  bool startsQuoted = false;
  bool isMarked = false;
  std::size_t nextLine = 0;
};

std::vector<Record> firstRecords(FactFile& file, const Dialect& dialect, std::size_t firstLine) {
  std::vector<Record> records;
  RowReader rows(file, dialect, {});
  rows.allowAttributesAfter(file.columns().size());
  for (std::size_t left = file.firstLines().size(); left > 0 && rows.next();) {
    if (rows.line() < firstLine || rows.text().find_first_not_of(" \t,;") == std::string::npos) {
      continue;
    }
    --left;
    Record record{.line = rows.line(),
                  .text = std::string(rows.text()),
                  .isMarked = hasCommentMark(rows.text())};
    const bool hasLoneMark = dialect.isOnBlanks() && readsLikeComment(rows.text());
    const auto result =
        !record.isMarked
            ? rows.split()
            : rows.splitOnly(hasLoneMark ? afterCommentMark(rows.text()) : rows.text());
    if (result == RowReader::Split::whole) {
      record.fields.assign(rows.fields().begin(), rows.fields().end());
      record.width = rows.filledWidth() - (rows.hasAttributes() ? 1 : 0);
      record.startsQuoted = rows.wasQuoted(0);
    }
    record.nextLine = rows.lastLine() + 1;
    records.push_back(std::move(record));
  }
  return records;
}

class LayoutSearch {
 public:
  LayoutSearch(FactFile& file, const Dialect& dialect, std::size_t firstLine)
      : file_(file),
        records_(firstRecords(file, dialect, firstLine)),
        layout_{.dialect = dialect, .firstRowLine = firstLine} {
    layout_.places = file.places().value_or(Places());
  }

  TableLayout find() && {
    const FactFormat& options = file_.options();
    if (!file_.places()) {
      findListedNames();
    } else if (options.headers.value_or(!(file_.isVerbatim() && file_.hasOnlySymbols()))) {
      findMeaningfulNames();
      if (header_ == nullptr) findIndexedHeader();
      if (header_ == nullptr && options.headers) takeHeader();
      if (header_ == nullptr && file_.hasOnlySymbols()) findHeaderOverNumbers();
      if (header_ == nullptr) findWordsOrTitle();
    }
    if (header_ != nullptr) describeHeader();
    if (const Record* fact = firstFact()) layout_.width = fact->width;
    if (options.columns.empty() || !file_.places()) checkRowNames();
    if (options.columns.empty()) checkExtraColumns();
    return std::move(layout_);
  }

 private:
  using Header = TableLayout::Header;
  using Rows = std::vector<const Record*>;

  void setHeader(const Record& record, Header how) {
    header_ = &record;
    layout_.header = how;
  }

  void findListedNames() {
    const std::vector<std::string>& names = file_.options().columns;
    for (const Record& record : records_) {
      const auto places = placesOfNames(names, namesOf(record));
      if (!places || !mayBeHeader(record)) continue;
      layout_.places = *places;
      return setHeader(record, Header::byNames);
    }
    throw Misfit({file_.name()},
                 fmt::format("no header names the columns {}; correct {}, or give numbers there",
                             fmt::join(names, ", "), file_.key("columns")),
                 {});
  }

  void findMeaningfulNames() {
    bool followsFact = false;
    for (const Record& record : records_) {
      const auto places = placesByMeaning(file_.columns(), namesOf(record));
      if (!places || !mayBeHeader(record)) {
        followsFact = followsFact || (isFact(record) && record.width >= neededWidth());
        if (followsFact && !file_.hasOnlySymbols()) return;
      } else if (!followsFact) {
        if (file_.options().columns.empty()) layout_.places = *places;
        return setHeader(record, Header::byNames);
      } else if (record.fields.size() > 1 && placesByMeaning(Columns(2), record.fields)) {
        return doubt(record, fmt::format("this looks like a header, but a fact stands above it; "
                                         "set {}={} if those lines are a title, or .header=off",
                                         file_.key("skip_rows"), record.line - 1));
      }
    }
  }

  void findIndexedHeader() {
    const Rows rows = rowsAfter(nullptr);
    if (rows.size() < 2 || rows.front()->fields.empty()) return;
    const Record& first = *rows.front();
    const Rows below(rows.begin() + 1, rows.end());
    const auto hasLabel = [](const Record* row) {
      return row->width > 0 && !row->fields.front().empty();
    };
    const bool standsOverIndex =
        first.fields.front().empty()
            ? std::ranges::all_of(below, hasLabel)
            : mayBeIndexName(first.fields.front()) && holdsIntegers(below, 0);
    if (indexColumns(first) > 0 || (first.width > file_.columns().size() && standsOverIndex)) {
      setHeader(first, Header::byShape);
    }
  }

  /// The option `header` says that there is one.
  void takeHeader() {
    const Record* const fact = firstFact();
    const Rows above = recordsAbove(fact);
    const Record* const header = above.empty() || file_.hasOnlySymbols() ? fact : above.back();
    if (header != nullptr) setHeader(*header, Header::byShape);
  }

  /// Among symbols, a header looks like any fact. But a word above an extra column of numbers
  /// reveals it.
  void findHeaderOverNumbers() {
    const Record* const first = firstFact();
    const Rows rows = first != nullptr ? rowsAfter(first) : Rows();
    for (std::size_t place = neededWidth(); !rows.empty() && place < first->width; ++place) {
      const auto hasNumber = [&](const Record* row) {
        return place < row->width && startsLikeNumber(row->fields[place]);
      };
      if (isWord(first->fields[place]) && !first->fields[place].empty() &&
          std::ranges::all_of(rows, hasNumber)) {
        return setHeader(*first, Header::byShape);
      }
    }
  }

  // Above a header anything is a title. A record that might be a damaged fact is left to be
  // refused.
  void findWordsOrTitle() {
    const Record* const fact = firstFact();
    const Rows above = recordsAbove(fact);
    const bool takesLast = fact != nullptr && !file_.hasSymbols();
    for (const Record* record : above) {
      if ((header_ == nullptr || takesLast) && hasWordsForNumbers(*record) &&
          record->width >= neededWidth()) {
        setHeader(*record, Header::byShape);
      }
      if (fact == nullptr) break;
    }
    if (header_ != nullptr || above.empty() || fact == nullptr || file_.isVerbatim()) return;
    const Record& title = *above.front();
    const bool startsWithSymbol = file_.columns().front().isText();
    const bool isShort = !title.fields.empty() && title.fields.size() < neededWidth() &&
                         std::ranges::count(title.text, '"') % 2 == 0;
    if (startsWithSymbol ? isShort : hasWordsForNumbers(title)) {
      layout_.notes.push_back(fmt::format("skipped line {} as a title", title.line));
      layout_.firstRowLine = title.nextLine;
      layout_.hasTitleOnly = startsWithSymbol;
    }
  }

  void describeHeader() {
    const auto titles = static_cast<std::size_t>(std::count_if(
        records_.data(), header_, [](const Record& record) { return !record.isMarked; }));
    layout_.notes.push_back(
        fmt::format("skipped line {} as a header{}", header_->line,
                    titles > 0 ? ", and " + counted(titles, "line") + " above it" : ""));
    layout_.headerLine = header_->line;
    layout_.firstRowLine = header_->nextLine;
    layout_.names = namesOf(*header_);
    const FactFormat& options = file_.options();
    layout_.mayHeaderBeFact = file_.hasOnlySymbols() && !options.headers && file_.places() &&
                              !header_->isMarked && indexColumns(*header_) == 0;
    layout_.isPadded = header_->width > 1 &&
                       std::all_of(header_->fields.begin() + 1, header_->fields.end(),
                                   [](const std::string& name) { return name.starts_with(' '); });
    for (std::string& name : layout_.names) name = trimmed(name);
    if (const std::size_t index = indexColumns(*header_); index > 0 && options.columns.empty()) {
      layout_.notes.emplace_back("took the first column for an index that numbers the rows");
      const std::size_t shift = layout_.header == Header::byNames ? 0 : index;
      for (std::size_t& place : layout_.places) place += shift;
    }
  }

  std::string columnsRemedy() const {
    Places example(file_.columns().size());
    std::iota(example.begin(), example.end(), 2);
    return fmt::format("say which columns to read with {}, as in [{}]", file_.key("columns"),
                       fmt::join(example, ", "));
  }

  /// Doubts a header that is one name short. The unnamed column may be the last, or it may be the
  /// first and hold R's row names, which all differ.
  void checkRowNames() {
    const Rows rows = rowsAfter(header_);
    if (header_ == nullptr || rows.empty() || layout_.names.size() + 1 != rows.front()->width) {
      return;
    }
    std::set<std::string> firsts;
    for (const Record* row : rows) firsts.insert(row->fields.empty() ? "" : row->fields.front());
    if (rows.front()->startsQuoted ||
        (firsts.size() == rows.size() && (rows.size() > 1 || holdsIntegers(rows, 0)))) {
      doubt(*header_, "the first column may only number the rows, since the header lacks a name; " +
                          columnsRemedy());
    }
  }

  /// Doubts rows whose first columns may not be the ones that are meant.
  void checkExtraColumns() {
    const Record* const fact = firstFact();
    if (fact == nullptr || fact->width <= file_.columns().size()) return;
    const std::string remedy = columnsRemedy();
    const bool isFirstGuessed = layout_.places.front() == 0 && layout_.header != Header::byNames;
    if (file_.columns().size() == 1 && file_.options().delimiter.empty() && header_ == nullptr &&
        hasThousands(fact->text)) {
      doubt(*fact, fmt::format("{} is one number or several columns; say which with {}",
                               inQuotes(fact->text), file_.key("separator")));
    }
    const Rows rows = rowsAfter(header_);
    const bool isCounted = rows.size() > 1 && countsUp(rows);
    const bool standsBeforeNames = file_.hasOnlySymbols() && !startsLikeNumber(fact->fields[1]);
    const bool hasIndexName = !layout_.names.empty() && mayBeIndexName(layout_.names.front());
    if (isFirstGuessed && (hasIndexName || (isCounted && standsBeforeNames))) {
      doubt(header_ != nullptr ? *header_ : *fact,
            "the first column may only number the rows; " + remedy);
    } else if (isFirstGuessed && isCounted) {
      layout_.notes.push_back("the first column counts up; if it only numbers the rows, " + remedy);
    }
    // An unquoted comma or blank inside a value makes a row wider than its header.
    const bool isCutInside =
        layout_.dialect.separator == "," || (layout_.dialect.isOnBlanks() && file_.hasSymbols());
    if (header_ != nullptr && layout_.names.size() < fact->width && isCutInside) {
      doubt(*fact, fmt::format("this row has {} columns, but the header has {}; quote values that "
                               "hold the separator, or {}",
                               fact->width, layout_.names.size(), remedy));
    }
  }

  void doubt(const Record& record, const std::string& cause) {
    if (!layout_.doubt) layout_.doubt.emplace(record.line, cause);
  }

  /// A header's names, with an empty one for the row names that R's write.table leaves unnamed.
  std::vector<std::string> namesOf(const Record& header) const {
    std::vector<std::string> names = header.fields;
    const Rows rows = rowsAfter(&header);
    if (names.empty() || rows.empty() || rows.front()->fields.size() != names.size() + 1 ||
        !holdsIntegers(rows, 0)) {
      return names;
    }
    const Record& row = *rows.front();
    const bool isQuoted = header.startsQuoted && row.startsQuoted;
    const bool standsBeforeNames =
        file_.hasOnlySymbols() && isWord(row.fields[1]) && isWord(row.fields.back());
    if (isQuoted ||
        ((countsUp(rows) || standsBeforeNames) && placesByMeaning(file_.columns(), names))) {
      names.emplace(names.begin());
    }
    return names;
  }

  /// How many columns at the front only number the rows.
  std::size_t indexColumns(const Record& header) const {
    const std::vector<std::string> names = namesOf(header);
    const Rows rows = rowsAfter(&header);
    std::size_t count = 0;
    while (!rows.empty() && count + file_.columns().size() < names.size() &&
           isIndexName(names[count]) && !names[count + file_.columns().size()].empty() &&
           holdsIntegers(rows, count)) {
      ++count;
    }
    return count;
  }

  static bool holdsIntegers(const Rows& rows, std::size_t place) {
    return std::ranges::all_of(rows, [&](const Record* row) {
      return place < row->fields.size() && parseInteger(row->fields[place]);
    });
  }

  /// Whether the first column is 0, 1, 2... or 1, 2, 3...
  static bool countsUp(const Rows& rows) {
    const auto firstOf = [](const Record* row) {
      return row->fields.empty() ? "" : row->fields.front();
    };
    std::size_t next = firstOf(rows.front()) == "0" ? 0 : 1;
    return std::ranges::all_of(
        rows, [&](const Record* row) { return firstOf(row) == std::to_string(next++); });
  }

  /// A comment can be the header only if it stands right above the rows, and has their width.
  bool mayBeHeader(const Record& record) const {
    if (!record.isMarked) return true;
    const Rows rows = rowsAfter(nullptr);
    return !rows.empty() && rows.front() == &record + 1 && rows.front()->width == record.width;
  }

  std::size_t neededWidth() const { return std::ranges::max(layout_.places) + 1; }

  template <class Test>
  bool holdsForNumbers(const Record& record, Test test) const {
    for (std::size_t column = 0; column < layout_.places.size(); ++column) {
      const std::size_t place = layout_.places[column];
      const Column& declared = file_.columns()[column];
      if (!declared.isText() && place < record.fields.size() &&
          !test(record.fields[place], declared.type)) {
        return false;
      }
    }
    return true;
  }

  bool isFact(const Record& record) const {
    if (record.isMarked && (layout_.dialect.isOnBlanks() || file_.hasOnlySymbols())) return false;
    return record.fields.size() >= neededWidth() && record.width > 0 &&
           holdsForNumbers(record, holdsNumber);
  }

  static bool isWord(std::string_view field) {
    return !startsLikeNumber(field) && !(field.starts_with('#') && field.size() > 1) &&
           !isMissingValue(field);
  }

  bool hasWordsForNumbers(const Record& record) const {
    return !file_.hasOnlySymbols() &&
           holdsForNumbers(record, [](auto field, Type /*type*/) { return isWord(field); });
  }

  const Record* firstFact() const {
    for (const Record& record : records_) {
      if ((header_ == nullptr || &record > header_) && isFact(record)) return &record;
    }
    return nullptr;
  }

  /// The rows below `header`, or all rows if it is null. Comments are left out.
  Rows rowsAfter(const Record* header) const {
    Rows rows;
    for (const Record& record : records_) {
      if ((header == nullptr || &record > header) && !record.isMarked) rows.push_back(&record);
    }
    return rows;
  }

  /// The rows above `fact`. Comments are left out, but a spreadsheet's header may start with the
  /// name '#'.
  Rows recordsAbove(const Record* fact) const {
    Rows above;
    for (const Record& record : records_) {
      if (&record == fact) break;
      if (!record.isMarked || (record.width > 1 && record.fields.front() == "#")) {
        above.push_back(&record);
      }
    }
    return above;
  }

  const FactFile& file_;
  const std::vector<Record> records_;
  TableLayout layout_;
  const Record* header_ = nullptr;
};

}  // namespace

TableLayout findLayout(FactFile& file, const Dialect& dialect, std::size_t firstLine) {
  return LayoutSearch(file, dialect, firstLine).find();
}

}  // namespace joinsim
