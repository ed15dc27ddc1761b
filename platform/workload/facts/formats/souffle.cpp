#include "platform/workload/facts/formats/souffle.h"

#include <fmt/format.h>

#include "platform/workload/facts/formats/row_reader.h"

namespace joinsim {
namespace {

class SouffleReader {
 public:
  explicit SouffleReader(FactFile& file)
      : file_(file),
        dialect_(Dialect::ofSouffle(file.options())),
        reading_(file, FileFormat::souffle,
                 dialect_.separator == "\t" ? "" : dialect_.separatorName()),
        rows_(file, dialect_, reading_.notes()) {}

  Reading read() && {
    reading_.chooseAmong({});
    if (file_.options().headers.value_or(false) && rows_.next()) {
      reading_.note(fmt::format("skipped line {} as a header", rows_.line()));
    }
    // An empty line is the empty symbol, or the empty tuple. Elsewhere Soufflé would refuse it.
    const bool mayBeEmpty = file_.hasOnlySymbols() && reading_.neededWidth() <= 1;
    while (rows_.next()) {
      if (rows_.text().empty() && !mayBeEmpty) {
        ++blanks_;
      } else if (file_.columns().empty()) {
        oddTruths_ += rows_.text() == kEmptyTuple ? 0 : 1;
        reading_.add({}, rows_.line());
      } else {
        readRow();
      }
    }
    noteSurprises();
    return std::move(reading_);
  }

 private:
  void readRow() {
    rows_.splitWhole(reading_);
    const Fields fields = rows_.fields();
    if (fields.size() < reading_.neededWidth()) rows_.refuseAsNarrow(reading_);
    for (std::size_t column = 0; column < file_.columns().size(); ++column) {
      const std::string_view field = fields[reading_.places()[column]];
      if (file_.columns()[column].isText()) {
        quotedSymbols_ +=
            field.size() > 1 && field.starts_with('"') && field.ends_with('"') ? 1 : 0;
      } else if (field.find(',') != std::string_view::npos) {
        reading_.misfit(rows_.line(), "a number here holds a comma; if commas separate, set " +
                                          file_.key("separator=comma"));
      }
    }
    reading_.add(fields, rows_.line());
    widest_ = std::max(widest_, rows_.filledWidth());
    markedRows_ += hasCommentMark(rows_.text()) ? 1 : 0;
    emptyRows_ += rows_.text().empty() ? 1 : 0;
  }

  void noteSurprises() {
    reading_.noteCount("skipped", blanks_, "blank row");
    reading_.noteCount("read", emptyRows_, "blank row", " as the empty symbol, as Soufflé does");
    reading_.noteCount("read", markedRows_, "row", " with a comment mark as data, as Soufflé does");
    reading_.noteCount("read", oddTruths_, "line", " other than '()' as true, as Soufflé does");
    if (!file_.options().quotes) {
      reading_.noteCount("kept the quotes of", quotedSymbols_, "symbol",
                         ", as Soufflé does; the option quotes takes them off");
    }
    reading_.noteCount("ignored", widest_ - std::min(widest_, file_.columns().size()),
                       "extra column");
    reading_.noteIfFirstRowCounts();
  }

  FactFile& file_;
  const Dialect dialect_;
  Reading reading_;
  RowReader rows_;
  std::size_t widest_ = 0;
  std::size_t blanks_ = 0;
  std::size_t emptyRows_ = 0;
  std::size_t markedRows_ = 0;
  std::size_t oddTruths_ = 0;
  std::size_t quotedSymbols_ = 0;
};

}  // namespace

Reading readSouffle(FactFile& file) {
  return SouffleReader(file).read();
}

}  // namespace joinsim
