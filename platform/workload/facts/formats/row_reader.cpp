#include "platform/workload/facts/formats/row_reader.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

/// Where the first separator outside brackets stands. None if the brackets do not balance.
std::optional<std::size_t> endOutsideBrackets(std::string_view rest, std::string_view separator) {
  int depth = 0;
  std::size_t end = 0;
  for (; end < rest.size() && depth >= 0; ++end) {
    if (depth == 0 && rest.substr(end).starts_with(separator)) break;
    depth += rest[end] == '[' ? 1 : rest[end] == ']' ? -1 : 0;
  }
  return depth == 0 ? std::optional(end) : std::nullopt;
}

}  // namespace

Dialect Dialect::ofSouffle(const FactFormat& options) {
  const bool quotes = options.quotes.value_or(false);
  return {!options.delimiter.empty() ? options.delimiter : quotes ? "," : "\t", quotes, true};
}

std::size_t Dialect::fieldLength(std::string_view rest) const {
  if (isOnBlanks()) {
    return static_cast<std::size_t>(std::ranges::find_if(rest, isBlank) - rest.begin());
  }
  if (isSouffle && !quotes && separator.find(',') != std::string::npos) {
    if (const auto end = endOutsideBrackets(rest, separator)) return *end;
  }
  return std::min(rest.find(separator), rest.size());
}

std::string Dialect::separatorName() const {
  return isOnBlanks() ? "blanks" : separator == "\t" ? "tabs" : inQuotes(separator);
}

RowReader::RowReader(FactFile& file, Dialect dialect, Notes notes)
    : file_(file),
      dialect_(std::move(dialect)),
      isLoneReturnData_(dialect_.isSouffle && file.hasSymbols() && file.hasLineFeeds()),
      lines_(file.stored(), file.options().encoding, std::move(notes)) {
  while (lines_.number() < file.options().skipRows && lines_.next()) continue;
}

bool RowReader::next() {
  if (!lines_.next()) return false;
  if (!kept_.empty()) kept_.clear();
  line_ = lines_.number();
  text_ = lines_.line();
  if (isLoneReturnData_ && lines_.lineEnd() == "\r") {
    std::string& whole = kept_.emplace_back(text_);
    while (lines_.lineEnd() == "\r" && lines_.next()) whole.append("\r").append(lines_.line());
    text_ = whole;
  }
  return true;
}

void RowReader::splitWhole(const Reading& reading) {
  const Split result = split();
  if (result == Split::whole) return;
  const char* const cause = result == Split::openQuote
                                ? "a quote is opened here and never closed; close it"
                                : "text follows a closing quote; write a quote inside a value as "
                                  "\"\", name another separator";
  reading.misfit(line_,
                 fmt::format("{}, or set {} if quotes are data", cause, file_.key("quotes=off")));
}

void RowReader::refuseAsNarrow(const Reading& reading) const {
  const std::string remedy =
      reading.rows() > 0
          ? "complete the row, or delete it"
          : fmt::format("name another separator with {}, or leave out a title with .skip_rows",
                        file_.key("separator"));
  reading.misfit(line_, fmt::format("expected {}, found {} in {} when cut at {}; {}",
                                    counted(reading.neededWidth(), "column"), fields_.size(),
                                    inQuotes(text_), dialect_.separatorName(), remedy));
}

RowReader::Split RowReader::split(std::string_view rest, bool mayGoOn) {
  fields_.clear();
  quoted_.clear();
  keptFields_ = 0;
  rowBytes_ = rest.size();
  hasAttributes_ = false;
  const bool mayPad = !dialect_.isSouffle && dialect_.separator != " ";
  while (true) {
    if (dialect_.isOnBlanks()) rest = trimmed(rest);
    if (fields_.size() >= attributesFrom_ && rest.starts_with('{') && rest.ends_with('}')) {
      hasAttributes_ = true;
      fields_.push_back(rest);
      return Split::whole;
    }
    const std::size_t start = mayPad ? rest.find_first_not_of(' ') : 0;
    const bool isQuoted = dialect_.quotes && start < rest.size() && rest[start] == '"';
    if (isQuoted) {
      rest.remove_prefix(start + 1);
      if (!takeQuoted(rest, mayGoOn)) return Split::openQuote;
    }
    const std::string_view field = rest.substr(0, dialect_.fieldLength(rest));
    if (!isQuoted) {
      fields_.push_back(field);
    } else if (!trimmed(field).empty()) {
      return Split::textAfterQuote;
    }
    if (field.size() == rest.size()) return Split::whole;
    rest.remove_prefix(field.size() + dialect_.separator.size());
  }
}

bool RowReader::takeQuoted(std::string_view& rest, bool mayGoOn) {
  std::string& field = kept_.emplace_back();
  while (true) {
    const std::size_t quote = rest.find('"');
    field += rest.substr(0, quote);
    if (quote == std::string_view::npos) {
      if (!mayGoOn || rowBytes_ > LineReader::kLongestLine) return false;
      field += lines_.lineEnd();
      keepLine();
      if (!lines_.next()) return false;
      rest = lines_.line();
      rowBytes_ += rest.size() + 1;
      continue;
    }
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) break;
    field += '"';
    rest.remove_prefix(1);
  }
  quoted_.push_back(fields_.size());
  fields_.emplace_back(field);
  return true;
}

void RowReader::keepLine() {
  if (text_.data() == lines_.line().data()) text_ = kept_.emplace_back(text_);
  for (; keptFields_ < fields_.size(); ++keptFields_) {
    fields_[keptFields_] = kept_.emplace_back(fields_[keptFields_]);
  }
}

std::size_t RowReader::filledWidth() const {
  std::size_t width = fields_.size();
  while (width > 0 && trimmed(fields_[width - 1]).empty()) --width;
  return width;
}

bool RowReader::wasQuoted(std::size_t field) const {
  return std::ranges::binary_search(quoted_, field);
}

}  // namespace joinsim
