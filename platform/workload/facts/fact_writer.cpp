#include "platform/workload/facts/fact_writer.h"

#include <utility>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/relations/value_text.h"

namespace joinsim {

FactWriter::FactWriter(const std::optional<NamedFile>& file, const Columns& columns,
                       const FactFormat& format, Location where, const Dictionary& dictionary)
    : columns_(columns),
      dialect_(Dialect::ofSouffle(format)),
      where_(std::move(where)),
      dictionary_(dictionary),
      needsChecking_(textColumnsIn(columns) > 0 ||
                     dialect_.separator.find_first_of("-+.einf0123456789") != std::string::npos),
      fieldEnds_(columns.size()) {
  if (!file) return;
  file_.emplace(*file);
  if (!format.headers.value_or(false)) return;
  line_ = headerOf(columns, format);
  endLine();
}

std::string FactWriter::headerOf(const Columns& columns, const FactFormat& format) {
  std::string header;
  for (const Column& column : columns) {
    header += (header.empty() ? "" : Dialect::ofSouffle(format).separator) + column.name;
  }
  return header;
}

void FactWriter::endLine() {
  line_ += '\n';
  if (file_) return file_->write(line_);
  text_ += line_;
}

void FactWriter::write(Tuple tuple) {
  line_ = columns_.empty() ? kEmptyTuple : "";
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (column > 0) line_ += dialect_.separator;
    if (const Type type = columns_[column].type; columns_[column].isText()) {
      const std::string text = textOf(tuple[column], type, dictionary_, dialect_.quotes);
      line_ += dialect_.quotes ? '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"' : text;
    } else if (type == Type::floatingPoint) {
      line_ += textOfNumber(tuple[column], type);
    } else {
      const fmt::format_int digits(decodeNumber(tuple[column], type));
      line_.append(digits.data(), digits.size());
    }
    fieldEnds_[column] = line_.size();
  }
  if (needsChecking_ && !refusal_) checkLine();
  endLine();
}

void FactWriter::checkLine() {
  const auto refuse = [&](std::string_view cause) {
    refusal_.emplace(
        where_, fmt::format("the row {} would not read back, since {}", inQuotes(line_), cause));
  };
  if (line_.size() > LineReader::kLongestLine) {
    return refuse("it is longer than the limit on a line; write fewer columns");
  }
  if (!file_) return;  // what is printed is for people to read
  for (std::size_t mark = line_.find(kByteOrderMark); mark != std::string::npos;
       mark = line_.find(kByteOrderMark, mark + 1)) {
    if (mark == 0 || line_[mark - 1] == '\n' || line_[mark - 1] == '\r') {
      return refuse("a line would start with a byte-order mark; remove it from the symbol");
    }
  }
  if (!dialect_.quotes && line_.find_first_of("\r\n") != std::string::npos) {
    return refuse("a symbol holds a line end; add rfc4180=true to this .output");
  }
  std::size_t start = 0;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const bool isQuoted = dialect_.quotes && columns_[column].isText();
    if (!isQuoted &&
        start + dialect_.fieldLength(std::string_view(line_).substr(start)) != fieldEnds_[column]) {
      return refuse(
          "it would be split into other fields; add rfc4180=true to this .output, or choose "
          "another delimiter");
    }
    start = fieldEnds_[column] + dialect_.separator.size();
  }
}

void FactWriter::close() {
  if (refusal_) throw InputError(*refusal_);
  if (file_) file_->close();
}

}  // namespace joinsim
