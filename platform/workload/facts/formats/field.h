#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "platform/workload/relations/value.h"

// Helpers that parse and classify the text of one field or line.

namespace joinsim {

using Fields = std::span<const std::string_view>;

inline bool isBlank(char character) {
  return character == ' ' || character == '\t';
}

/// The text without the blanks around it, including no-break spaces.
std::string_view trimmed(std::string_view text);

/// Splits a line at runs of blanks.
std::vector<std::string_view> wordsOf(std::string_view line);

/// The values of fields that are all integers from 0 up. Empty if any is not.
std::vector<std::int64_t> countsIn(Fields fields);

/// The whole number in a field, which may be written 7.0, +7 or 7,0.
std::optional<std::int64_t> numberIn(std::string_view field);

/// The float in a field, which may be written 1.5, 1,5 or 15e-1.
std::optional<Value> floatIn(std::string_view field);

/// Whether a field has the form that a column of this type of number needs.
inline bool holdsNumber(std::string_view field, Type type) {
  return type == Type::floatingPoint ? floatIn(field).has_value() : numberIn(field).has_value();
}

bool startsLikeNumber(std::string_view field);

/// Whether this is a number with thousands separators, as in 12,345,678.
bool hasThousands(std::string_view text);

/// Whether this is a number such as 12.000, which means twelve thousand in much of Europe.
inline bool mayHaveThousandsPoint(std::string_view field) {
  return field.ends_with(".000") && field.size() <= 8 && !field.starts_with('0');
}

/// Whether a line opens with #, % or //.
bool hasCommentMark(std::string_view line);

/// Whether a line opens with a comment mark and a blank, as in "# edges" but not in "#rust".
bool readsLikeComment(std::string_view line);

/// The line without its comment mark and the blanks around it.
std::string_view afterCommentMark(std::string_view line);

}  // namespace joinsim
