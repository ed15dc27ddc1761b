#include "platform/support/wording.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

namespace joinsim {
namespace {

std::size_t editDistance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column <= to.size(); ++column) {
      const bool same = std::tolower(static_cast<unsigned char>(letter)) ==
                        std::tolower(static_cast<unsigned char>(to[column - 1]));
      const std::size_t best =
          std::min({row[column] + 1, row[column - 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = std::exchange(row[column], best);
    }
  }
  return row.back();
}

}  // namespace

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string roughly(double amount) {
  double unit = 1;
  while (amount >= 1000 * unit) unit *= 10;
  return std::to_string(std::llround(std::round(amount / unit) * unit));
}

std::optional<bool> parseSwitch(std::string_view text) {
  const std::string word = lowerCase(text);
  if (word == "on" || word == "true" || word == "yes") return true;
  if (word == "off" || word == "false" || word == "no") return false;
  return std::nullopt;
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string inQuotes(std::string_view text) {
  constexpr std::size_t kLongest = 120;
  std::string shown = "'";
  for (const char character : text.substr(0, kLongest)) {
    const auto code = static_cast<unsigned char>(character);
    shown += character == '\t'   ? "\\t"
             : character == '\n' ? "\\n"
             : code < ' '        ? fmt::format("\\x{:02x}", code)
                                 : std::string(1, character);
  }
  return shown + (text.size() > kLongest ? "...'" : "'");
}

std::optional<std::string> nearestName(std::string_view name,
                                       const std::vector<std::string>& valid) {
  if (valid.empty()) return std::nullopt;
  constexpr std::size_t kLongest = 100;  // distances take quadratic time
  name = name.substr(0, kLongest);
  const auto distance = [&](const std::string& other) {
    return editDistance(name, other.substr(0, kLongest));
  };
  const std::string& nearest = *std::ranges::min_element(valid, {}, distance);
  const std::size_t tolerance =
      std::min(name.size() - 1, std::max<std::size_t>(2, name.size() / 3));
  return distance(nearest) <= tolerance ? std::optional(nearest) : std::nullopt;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& valid) {
  if (valid.empty()) return {};
  if (const auto nearest = nearestName(name, valid)) {
    return "; did you mean " + inQuotes(*nearest) + "?";
  }
  return fmt::format("; expected {}{}", valid.size() > 1 ? "one of " : "", fmt::join(valid, ", "));
}

}  // namespace joinsim
