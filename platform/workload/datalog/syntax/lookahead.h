#pragma once

#include <string_view>

namespace joinsim::grammar {

/// Whether the text after a word such as `min` starts with at most one value, and then a ':'.
bool hasColonAhead(std::string_view text);

}  // namespace joinsim::grammar
