#include "platform/workload/datalog/syntax/lookahead.h"

#include <algorithm>

namespace joinsim::grammar {
namespace {

bool isOneOf(char mark, std::string_view marks) {
  return marks.find(mark) != std::string_view::npos;
}

}  // namespace

std::size_t lengthOfToken(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  std::size_t end = 1;
  if (text.front() != '"') return end;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
  return std::min(end + 1, text.size());
}

bool hasColonAhead(std::string_view text) {
  constexpr std::size_t kFarthest = 4000;  // so that many such words do not take quadratic time
  text = text.substr(0, kFarthest);
  // If an operator follows the word, the word is a variable.
  if (text.empty() || isOneOf(text.front(), "+*/%^")) return false;
  bool isInFirstBracket = text.front() == '(';
  for (int depth = 0; !text.empty() && depth >= 0; text.remove_prefix(lengthOfToken(text))) {
    const char mark = text.front();
    const bool isBeforeDigit = text.size() > 1 && isOneOf(text[1], "0123456789");
    if (depth == 0 && mark == ':') return !text.starts_with(":-");
    if (depth == 0 && (isOneOf(mark, ",;=<>!") || (mark == '.' && !isBeforeDigit))) return false;
    if (depth == 1 && mark == ',' && isInFirstBracket) return false;
    depth += isOneOf(mark, "([{") ? 1 : isOneOf(mark, ")]}") ? -1 : 0;
    isInFirstBracket = isInFirstBracket && depth > 0;
  }
  return false;
}

}  // namespace joinsim::grammar
