#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "modules/base/expression.h"

namespace joinsim::gpulog {

inline constexpr unsigned kLanes = 32;

/// A bit for each lane of a warp that takes part.
using Mask = std::uint32_t;
/// A register: a value for each lane.
using PerLane = std::array<Value, kLanes>;

constexpr Mask bitOf(unsigned lane) {
  return Mask{1} << lane;
}
constexpr Mask firstLanes(std::uint64_t count) {
  return count >= kLanes ? ~Mask{0} : bitOf(static_cast<unsigned>(count)) - 1;
}
constexpr unsigned lanesIn(Mask mask) {
  return static_cast<unsigned>(std::popcount(mask));
}

template <class Visit>
void forEachLane(Mask mask, Visit visit) {
  for (; mask != 0; mask &= mask - 1) visit(static_cast<unsigned>(std::countr_zero(mask)));
}

/// The lanes of `mask` for which `holds` is true, as in CUDA's ballot.
template <class Predicate>
Mask ballot(Mask mask, Predicate holds) {
  Mask result = 0;
  forEachLane(mask, [&](unsigned lane) { result |= holds(lane) ? bitOf(lane) : 0; });
  return result;
}

/// The words of a 64-bit value or pointer. The model keeps the value in the first.
inline constexpr unsigned kWide = 2;

/// Rows that lie one after another in device memory. An array of values has rows of one.
struct Rows {
  /// The memory that pointers can reach, since a pointer is kept as a Value that counts 64-bit
  /// words.
  static constexpr std::uint64_t kHeapBytes = (std::uint64_t{1} << 32) * kWide * sizeof(Value);

  std::uint64_t address = 0;
  std::size_t width = 1;
  std::uint64_t size = 0;
  unsigned valueWords = 1;
  bool isHeap = false;

  /// A view of all memory as rows of 64-bit values, in which a pointer serves as a row number.
  static Rows heap(std::size_t width) {
    return {.width = width, .valueWords = kWide, .isHeap = true};
  }

  std::size_t rowWords() const { return width * valueWords; }
  std::uint64_t addressOf(std::uint64_t row) const {
    return address + row * (isHeap ? kWide : rowWords()) * sizeof(Value);
  }
  Value pointerTo(std::uint64_t row) const {
    return static_cast<Value>(addressOf(row) / (kWide * sizeof(Value)));
  }
  std::uint64_t words() const { return size * rowWords(); }
  std::uint64_t bytes() const { return words() * sizeof(Value); }
  Rows slice(std::uint64_t first, std::uint64_t count) const {
    return {addressOf(first), width, count, valueWords};
  }
};

/// Pads each value to the number of words that `array` uses for one.
inline std::vector<Value> widened(const Rows& array, std::span<const Value> values) {
  std::vector<Value> words(values.size() * array.valueWords);
  for (std::size_t at = 0; at < values.size(); ++at) words[at * array.valueWords] = values[at];
  return words;
}

/// The reverse of widened().
inline void narrow(const Rows& array, std::span<const Value> words, std::span<Value> values) {
  for (std::size_t at = 0; at < values.size(); ++at) values[at] = words[at * array.valueWords];
}

}  // namespace joinsim::gpulog
