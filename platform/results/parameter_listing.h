#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace joinsim {

enum class ListingStyle : std::uint8_t { terminal, markdown };

// Both listings elaborate the engines to find their counters, so a process cannot simulate
// afterwards.

/// The keys of every scenario, then the parameters and counters of each of `engines`.
std::string parameterListing(const std::vector<std::size_t>& engines, ListingStyle style);

/// The keys and counters that have `name` as a part of their dotted name, such as `pes` or
/// `hardware.page_cache`. Only the first engine that has any is listed, and the others are named.
/// Throws InputError if there are none.
std::string listingOf(std::string_view name, const std::vector<std::size_t>& engines);

/// A path that stands for all numbered blocks of its kind, as unitN.core.peN.
std::string withoutNumbers(std::string_view path);

}  // namespace joinsim
