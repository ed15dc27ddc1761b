#include "platform/workload/facts/formats/dialects.h"

#include <algorithm>
#include <tuple>

#include "platform/workload/facts/formats/souffle.h"
#include "platform/workload/facts/formats/table.h"

namespace joinsim {
namespace {

using Separators = std::vector<std::string>;

class DialectChoice {
 public:
  explicit DialectChoice(FactFile& file) : file_(file), said_(file.options().kind) {}

  Reading read() && {
    for (const Separators& separators : separatorsByLikelihood()) {
      // If a likely separator fits some rows, the file is damaged. An unlikely one must not hide
      // that.
      if (best_.empty() && !(file_.hasSymbols() && attempts_.hasPartialFit())) tryEach(separators);
    }
    if (!best_.empty() && best_.front().isStrained && !best_.front().isEvident &&
        attempts_.hasPartialFit()) {
      best_.clear();
    }
    if (std::optional<Reading> own = asOwnOutput()) return std::move(*own);
    if (best_.empty()) attempts_.refuse();
    for (const TableReading& other : std::span(best_).subspan(1)) {
      best_.front().reading.requireSameAs(other.reading);
    }
    return std::move(best_.front().reading);
  }

 private:
  bool isCsv() const {
    return said_ == FileFormat::csv ||
           (said_ == FileFormat::automatic && file_.extension() == ".csv");
  }
  bool isOneSymbol() const {
    return file_.columns().size() == 1 && file_.hasSymbols() && file_.options().columns.empty();
  }

  /// Groups of equally likely separators. An empty one stands for runs of blanks.
  std::vector<Separators> separatorsByLikelihood() {
    const FactFormat& options = file_.options();
    const std::string_view top =
        file_.firstLines().empty() ? std::string_view() : file_.firstLines().front();
    if (top.size() == 5 && top.starts_with("sep=") &&
        !file_.isVerbatim()) {  // Excel's separator line
      firstLine_ = options.skipRows + 2;
      return {{std::string(top.substr(4))}};
    }
    if (options.delimiter == " " && !file_.hasSymbols()) return {{""}};
    if (!options.delimiter.empty()) return {{options.delimiter}};
    if (file_.isVerbatim()) {
      return {options.quotes.value_or(false) ? Separators{",", "\t"} : Separators{"\t"}};
    }
    // Without a tab, a line of one symbol is read whole.
    if (isOneSymbol() && said_ == FileFormat::csv) return {occurring({",", ";"}), {"\t"}};
    if (isOneSymbol()) return {with(occurring({",", ";"}), "\t")};
    if (said_ == FileFormat::edgeList) {
      return {with(occurring({"\t"}), ""), occurring({";", ",", "|"})};
    }
    const bool mayBeOfNetworkX = top.ends_with('}') && top.find(" {") != std::string_view::npos;
    if (isCsv() && !mayBeOfNetworkX) return {occurring({"\t", ";", ",", "|"}), {""}};
    return {with(occurring({"\t", ";", ",", "|"}), "")};
  }

  Separators occurring(Separators separators) const {
    const auto lines = file_.firstLines();
    const bool areAllMarked = std::ranges::all_of(lines, hasCommentMark);
    std::erase_if(separators, [&](const std::string& separator) {
      return std::ranges::none_of(lines, [&](const std::string& line) {
        return (areAllMarked || !hasCommentMark(line)) && line.find(separator) != std::string::npos;
      });
    });
    return separators;
  }

  static Separators with(Separators separators, const std::string& last) {
    separators.push_back(last);
    return separators;
  }

  void tryEach(const Separators& separators) {
    bool fitsTabsInPart = false;
    for (const TableLayout& layout : layoutsFor(separators)) {
      // A tab is never part of a symbol, so a row that lacks one is damaged.
      if (layout.dialect.isOnBlanks() && fitsTabsInPart && file_.hasSymbols()) continue;
      auto table = attempts_.attempt([&] { return readTable(file_, layout); });
      fitsTabsInPart =
          fitsTabsInPart || (layout.dialect.separator == "\t" && attempts_.hasPartialFit());
      if (!table) continue;
      const bool hasTabs = layout.dialect.separator == "\t" && said_ != FileFormat::csv &&
                           !occurring({"\t"}).empty();
      const Rank rank{table->isEvident, !table->isStrained, hasTabs};
      if (rank > bestRank_) best_.clear();
      bestRank_ = std::max(bestRank_, rank);
      if (rank == bestRank_) best_.push_back(std::move(*table));
      // Numbers fit in only one way.
      if (!file_.hasSymbols() && !best_.back().isStrained) return;
    }
  }

  /// A header whose names are understood settles the separator.
  std::vector<TableLayout> layoutsFor(const Separators& separators) {
    std::vector<TableLayout> layouts;
    for (const std::string& separator : separators) {
      const Dialect dialect{separator, file_.options().quotes.value_or(!file_.isVerbatim())};
      auto layout = attempts_.attempt([&] { return findLayout(file_, dialect, firstLine_); });
      const bool isNamed = layout && layout->header == TableLayout::Header::byNames;
      const bool needsNames =
          isOneSymbol() && !isCsv() && separators.size() > 1 && separator != "\t";
      if (layout && (isNamed || !needsNames)) layouts.push_back(std::move(*layout));
      hasNamedHeader_ = hasNamedHeader_ || isNamed;
    }
    std::erase_if(layouts, [&](const TableLayout& layout) {
      return hasNamedHeader_ && file_.hasSymbols() && layout.header != TableLayout::Header::byNames;
    });
    return layouts;
  }

  /// Tries the file as an output of joinsim or Soufflé. Those are named RELATION.csv, but have tabs
  /// and unquoted symbols.
  std::optional<Reading> asOwnOutput() {
    const FactFormat& options = file_.options();
    const FactFormat plain{.undirected = options.undirected,
                           .dropSelfLoops = options.dropSelfLoops};
    const auto hasItsTabs = [&](const std::string& line) {
      return std::ranges::count(line, '\t') + 1 == std::ssize(file_.columns());
    };
    if (!isCsv() || options != plain || !file_.hasSymbols() || hasNamedHeader_ ||
        file_.hasCarriageReturns() || !std::ranges::all_of(file_.firstLines(), hasItsTabs)) {
      return std::nullopt;
    }
    if (!best_.empty() && best_.front().isEvident) return std::nullopt;
    const bool hasSoundTable =
        !best_.empty() && !best_.front().isStrained && !best_.front().reading.isDoubted();
    if (hasSoundTable && best_.front().tookQuotesOff) return std::nullopt;
    std::optional<Reading> own = Attempts().attempt([&] { return readSouffle(file_); });
    if (!own || !hasSoundTable || !isOneSymbol()) return own;
    // A file of one column has no tabs to show who wrote it, so both readings must agree.
    if (!best_.front().endsBlank) best_.front().reading.requireSameAs(*own);
    return std::nullopt;
  }

  using Rank = std::tuple<bool, bool, bool>;

  FactFile& file_;
  const FileFormat said_;
  std::size_t firstLine_ = 0;
  Attempts attempts_;
  std::vector<TableReading> best_;  ///< all of bestRank_
  Rank bestRank_;
  bool hasNamedHeader_ = false;
};

}  // namespace

Reading readWithBestDialect(FactFile& file) {
  return DialectChoice(file).read();
}

}  // namespace joinsim
