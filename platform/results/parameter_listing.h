#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace joinsim {

enum class ListingStyle : std::uint8_t { terminal, markdown };

/// The common scenario keys, then the parameters and counters of each of `engines`, all from their
/// declarations. It elaborates the engines, so a process cannot simulate afterwards.
std::string parameterListing(const std::vector<std::size_t>& engines, ListingStyle style);

/// A path that stands for all numbered blocks of its kind, as unitN.core.peN.
std::string withoutNumbers(std::string_view path);

}  // namespace joinsim
