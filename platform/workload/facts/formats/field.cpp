#include "platform/workload/facts/formats/field.h"

#include <algorithm>
#include <string>

#include "platform/workload/relations/value.h"

namespace joinsim {

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  while (!text.empty() && (isBlank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(isBlank(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (isBlank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(isBlank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::vector<std::string_view> wordsOf(std::string_view line) {
  std::vector<std::string_view> words;
  for (line = trimmed(line); !line.empty(); line = trimmed(line.substr(words.back().size()))) {
    words.emplace_back(line.begin(), std::ranges::find_if(line, isBlank));
  }
  return words;
}

std::vector<std::int64_t> countsIn(Fields fields) {
  std::vector<std::int64_t> counts;
  for (const std::string_view field : fields) {
    counts.push_back(parseInteger(trimmed(field)).value_or(-1));
    if (counts.back() < 0) return {};
  }
  return counts;
}

std::optional<std::int64_t> numberIn(std::string_view field) {
  field = trimmed(field);
  if (const auto plain = parseInteger(field)) return plain;
  if (hasThousands(field)) return std::nullopt;
  // A spreadsheet shows a long id as 1.23457E+08, and saves it so.
  const std::size_t point = field.find('.');
  if (const std::size_t mark = field.find("E+"); point < mark && mark < field.size()) {
    if (parseInteger(field.substr(mark + 2)).value_or(0) >=
        static_cast<std::int64_t>(mark - point)) {
      return std::nullopt;
    }
  }
  std::string text(field);
  std::ranges::replace(text, ',', '.');
  return parseWholeNumber(text);
}

std::optional<Value> floatIn(std::string_view field) {
  std::string text(trimmed(field));
  if (hasThousands(text)) return std::nullopt;
  std::ranges::replace(text, ',', '.');
  return parseFloat(text);
}

bool startsLikeNumber(std::string_view field) {
  field = trimmed(field);
  const std::size_t digit = field.find_first_not_of("+-.\"'");
  return digit < field.size() && field[digit] >= '0' && field[digit] <= '9';
}

bool hasThousands(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('-')) text.remove_prefix(1);
  for (std::size_t fromEnd = 1; fromEnd <= text.size(); ++fromEnd) {
    const char character = text[text.size() - fromEnd];
    if (fromEnd % 4 == 0 ? character != ',' : character < '0' || character > '9') return false;
  }
  return text.size() > 4 && text.size() % 4 != 0;
}

bool hasCommentMark(std::string_view line) {
  line = trimmed(line);
  if (!line.starts_with('#')) return line.starts_with('%') || line.starts_with("//");
  const auto spreadsheetErrors = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"};
  return std::ranges::none_of(spreadsheetErrors,
                              [&](const char* error) { return line.starts_with(error); });
}

bool readsLikeComment(std::string_view line) {
  line = trimmed(line);
  const std::size_t end = line.find_first_not_of("#%/");
  return hasCommentMark(line) && (end == std::string_view::npos || line[end] == ' ');
}

std::string_view afterCommentMark(std::string_view line) {
  line = trimmed(line);
  return trimmed(line.substr(std::min(line.find_first_not_of("#%/"), line.size())));
}

}  // namespace joinsim
