#pragma once

#include <bit>
#include <cstdint>

#include "modules/leapfrog/types/trie_node.h"
#include "tlm_sockets/clock/cycles.h"

namespace joinsim::leapfrog {

/// Estimates from the key values where a seek's target lies in a long slice, as interpolator.sv
/// does.
///
/// Keys differ by at least one, so a target that is d beyond a key is at most d nodes further on. A
/// seek probes there first, which is direct addressing if the keys are dense. Once the target lies
/// between two probes, the seek assumes evenly spread keys, and divides at one bit per cycle. After
/// kMostGuesses it falls back to binary search, so skewed keys waste only that many probes.
class Interpolation {
 public:
  /// Shorter distances, in keys or in nodes, are left to exponential and binary search.
  static constexpr std::uint32_t kFar = 32;
  static constexpr unsigned kMostGuesses = 4;

  struct Guess {
    std::uint32_t ahead = 0;  ///< nodes after the last that fell short
    Cycles time;
  };

  /// Takes note of a key that the seek has met.
  void note(Key key, Key target) { (key < target ? belowGap_ : aboveGap_) = gapOf(key, target); }

  // `span` is the distance from the last node that fell short to the end of the slice or bracket.

  bool isWorthBounding(std::uint32_t span) const { return span >= kFar && belowGap_ >= kFar; }
  Guess bound() const { return {belowGap_, kSetUpAndEnd}; }

  bool isWorthDividing(std::uint32_t span) const { return span >= kFar && guesses_ < kMostGuesses; }
  [[gnu::noinline]] Guess divide(std::uint32_t span) {
    ++guesses_;
    const unsigned steps = static_cast<unsigned>(std::bit_width(span)) - 1;
    const std::uint64_t total = std::uint64_t{belowGap_} + aboveGap_;
    const std::uint64_t quotient = (std::uint64_t{belowGap_} << steps) / total;
    std::uint64_t sum = 0;
    for (unsigned step = 1; step <= steps; ++step) {
      sum += (quotient >> (steps - step) & 1) * (std::uint64_t{span} << kFractionBits >> step);
    }
    return {static_cast<std::uint32_t>(1 + (sum >> kFractionBits)), Cycles(steps) + kSetUpAndEnd};
  }

 private:
  static constexpr unsigned kFractionBits = 3;
  static constexpr Cycles kSetUpAndEnd{2};

  static Key gapOf(Key key, Key target) { return key < target ? target - key : key - target; }

  Key belowGap_ = 0;
  Key aboveGap_ = 0;
  unsigned guesses_ = 0;
};

}  // namespace joinsim::leapfrog
