#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace joinsim {

/// A count with its noun, as in "1 row" or "2 rows".
std::string counted(std::uint64_t count, std::string_view noun);

/// An estimate, rounded to three digits: 120974 is "121000".
std::string roughly(double amount);

/// True for on, true or yes, and false for off, false or no, in any letter case.
std::optional<bool> parseSwitch(std::string_view text);

/// Changes only the ASCII letters.
std::string lowerCase(std::string_view text);

/// The user's text in quotes, shortened and with control characters made visible.
std::string inQuotes(std::string_view text);

/// The one of `valid` for which `name` is probably a typing error, if there is one.
std::optional<std::string> nearestName(std::string_view name,
                                       const std::vector<std::string>& valid);

/// What to append to a message about an unknown `name`: the nearest of `valid`, or all of them.
std::string suggestion(std::string_view name, const std::vector<std::string>& valid);

}  // namespace joinsim
