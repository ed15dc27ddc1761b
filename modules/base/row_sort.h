#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <type_traits>
#include <vector>

namespace joinsim {

/// Calls `use` with the width of a row. The usual widths are given as constants, so that the
/// compiler can unroll the loops over a row.
template <class Use>
auto withWidth(std::size_t width, Use use) {
  if (width == 2) return use(std::integral_constant<std::size_t, 2>());
  if (width == 3) return use(std::integral_constant<std::size_t, 3>());
  return use(width);
}

/// Sorts rows of `rowWidth` values that lie one after another, by all but their `unsorted` last
/// columns. Free of SystemC.
///
/// A radix sort, because std::sort cannot move rows whose width is known only at run time.
inline void sortRows(std::vector<std::uint32_t>& values, std::size_t rowWidth,
                     std::vector<std::uint32_t>& scratch, std::size_t unsorted = 0) {
  scratch.resize(values.size());
  // Wider digits take fewer passes, but their larger histogram pays off only for many rows.
  const unsigned mostDigitBits = values.size() < (1U << 16) ? 8 : 11;
  std::vector<std::size_t> place;
  withWidth(rowWidth, [&](auto width) {
    for (std::size_t column = width - unsorted; column-- > 0;) {
      std::uint32_t varying = 0;
      for (std::size_t at = column; at < values.size(); at += width) {
        varying |= values[at] ^ values[column];
      }
      const auto bits = static_cast<unsigned>(std::bit_width(varying));
      const unsigned passes = (bits + mostDigitBits - 1) / mostDigitBits;
      for (unsigned pass = 0; pass < passes; ++pass) {
        const unsigned digitBits = (bits + passes - 1) / passes;
        const auto digitOf = [=](std::uint32_t value) {
          return value >> pass * digitBits & ((1U << digitBits) - 1);
        };
        if (digitOf(varying) == 0) continue;
        const std::uint32_t* const end = values.data() + values.size();
        place.assign(std::size_t{1} << digitBits, 0);
        for (const std::uint32_t* row = values.data(); row != end; row += width) {
          place[digitOf(row[column])] += width;
        }
        std::exclusive_scan(place.begin(), place.end(), place.begin(), std::size_t{0});
        for (const std::uint32_t* row = values.data(); row != end; row += width) {
          std::size_t& to = place[digitOf(row[column])];
          for (std::size_t index = 0; index < width; ++index) scratch[to + index] = row[index];
          to += width;
        }
        values.swap(scratch);
      }
    }
  });
}

}  // namespace joinsim
