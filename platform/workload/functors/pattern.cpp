#include "platform/workload/functors/pattern.h"

#include <algorithm>
#include <charconv>
#include <regex>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

/// The last place of the set of characters that starts at `at`, as in [^[:digit:]\]].
std::size_t endOfSet(std::string_view pattern, std::size_t at) {
  while (++at < pattern.size() && pattern[at] != ']') {
    const std::string_view next = pattern.substr(at, 2);
    if (next == "[:" || next == "[." || next == "[=") {
      at = std::min(pattern.find(']', at), pattern.size());
    }
    if (next.front() == '\\') ++at;
  }
  return at;
}

/// The larger count in what follows the '{' of a repeat.
std::size_t repeatsIn(std::string_view counts) {
  counts = counts.substr(0, counts.find('}'));
  if (counts.ends_with(',')) counts.remove_suffix(1);
  counts.remove_prefix(counts.find(',') + 1);
  std::size_t repeats = 0;
  const auto error = std::from_chars(counts.data(), counts.data() + counts.size(), repeats).ec;
  return std::min(error == std::errc::result_out_of_range ? SIZE_MAX : repeats, Pattern::kLongest);
}

// Throws HostLimit for a pattern that std::regex cannot handle safely. std::regex copies a repeated
// part for each count, and recurses as deeply as the result is long.
void requireTractable(std::string_view pattern) {
  const auto refuse = [&](std::string_view cause) {
    throw HostLimit(fmt::format("the pattern {} {}", inQuotes(pattern), cause));
  };
  constexpr std::size_t kDeepest = 100;
  std::size_t length = pattern.size();
  std::vector<std::size_t> groups{0};  // the length so far of each open group
  std::size_t last = 0;                // the length of the part that a repeat would copy
  for (std::size_t at = 0; at < pattern.size() && length <= Pattern::kLongest; ++at) {
    const std::string_view next = pattern.substr(at, 3);
    if (next == "(?=" || next == "(?!") refuse("looks ahead, which is not supported");
    if (next.substr(0, 2) >= "\\1" && next.substr(0, 2) <= "\\9") {
      refuse("refers back to a group, which is not supported");
    }
    const char mark = next.front();
    if (mark == '(') {
      groups.push_back(0);
      if (groups.size() > kDeepest) refuse("is nested more deeply than the limit of 100");
    } else if (mark == ')' && groups.size() > 1) {
      last = groups.back() + 2;
      groups.pop_back();
      groups.back() += last;
    } else if (mark == '{' || mark == '*' || mark == '+' || mark == '?') {
      const std::size_t more = mark == '{' ? last * repeatsIn(pattern.substr(at + 1)) : 1;
      if (mark == '{') at = std::min(pattern.find('}', at), pattern.size());
      for (std::size_t* total : {&length, &groups.back(), &last}) *total += more;
    } else {
      at = mark == '[' ? endOfSet(pattern, at) : mark == '\\' ? at + 1 : at;
      groups.back() += last = 1;
    }
  }
  if (length > Pattern::kLongest) {
    refuse(fmt::format("is, with its repeats written out, longer than the limit of {}; shorten it",
                       Pattern::kLongest));
  }
}

}  // namespace

struct Pattern::Compiled {
  std::regex regex;
};

Pattern::Pattern(const std::string& text) {
  requireTractable(text);
  // libstdc++'s flag for following all paths at once, rather than backtracking.
  using namespace std::regex_constants;
  try {
    compiled_ =
        std::make_shared<Compiled>(Compiled{std::regex(text, ECMAScript | nosubs | __polynomial)});
  } catch (const std::regex_error&) {
    // compiled_ stays null, which marks the pattern as invalid.
  }
}

std::optional<bool> Pattern::matches(const std::string& text) const {
  return isValid() ? std::optional(std::regex_match(text, compiled_->regex)) : std::nullopt;
}

}  // namespace joinsim
