#pragma once

#include <string_view>

namespace joinsim::grammar {

/// The length of the string or comment that `text` starts with, or else 1.
std::size_t lengthOfToken(std::string_view text);

/// Whether the text after a word such as `min` starts with at most one value, and then a ':'.
bool hasColonAhead(std::string_view text);

}  // namespace joinsim::grammar
