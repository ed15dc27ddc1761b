#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "platform/workload/relations/dictionary.h"

// Values as Soufflé's files hold them, such as [1, [a, nil]] and $Leaf(2).

namespace joinsim {

/// The text of a record is cut off once it is longer than this. Records may share fields, so a
/// small record can have a very long text.
inline constexpr std::size_t kLongestRecordText = 1 << 20;

/// With `quotesFields`, the symbols inside a record stand in quotes.
std::string textOf(Value value, Type type, const Dictionary& dictionary, bool quotesFields = false);

/// Thrown for the text of a record that cannot be parsed.
class BadRecord : public std::runtime_error {
  using runtime_error::runtime_error;
};

/// Reads a value of a record type or an algebraic type into `dictionary`. Throws BadRecord.
Value parseRecord(std::string_view text, unsigned composite, Dictionary& dictionary);

}  // namespace joinsim
