#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "platform/workload/relations/fingerprint.h"

namespace joinsim::native {

/// The values from `lowest` to `highest`, both included.
struct ValueRange {
  Value lowest = 0;
  Value highest = std::numeric_limits<Value>::max();

  bool isWhole() const { return *this == ValueRange(); }
  friend bool operator==(const ValueRange&, const ValueRange&) = default;
};

/// A part of a rule's join: one value for each of its first variables, and a range of the next.
struct JoinPart {
  std::vector<Value> prefix = {};
  ValueRange range = {};

  friend bool operator==(const JoinPart&, const JoinPart&) = default;
};

/// Counts of the steps that any Leapfrog Triejoin takes, whatever the hardware. Sampled timing
/// predicts cycles from them.
struct Work {
  std::uint64_t descents = 0;  ///< matches of any variable but the last
  std::uint64_t results = 0;
  std::uint64_t seeks = 0;
  std::uint64_t doublings = 0;  ///< of the stride in those seeks
  std::uint64_t jumps = 0;  ///< descents to children far in memory from the atom's previous ones

  static constexpr std::size_t kKinds = 5;
  std::array<std::uint64_t, kKinds> kinds() const {
    return {descents, results, seeks, doublings, jumps};
  }
  /// All kinds as one weighted sum, in which a unit is about one read. A jump weighs most, since it
  /// is likely to miss the caches.
  std::uint64_t size() const {
    return 4 * descents + results + 2 * (seeks + doublings) + 48 * jumps;
  }

  Work& operator+=(const Work& other) {
    descents += other.descents;
    results += other.results;
    seeks += other.seeks;
    doublings += other.doublings;
    jumps += other.jumps;
    return *this;
  }
};

/// The Work::size() of a piece. It is large enough that starting the piece's task costs little in
/// comparison.
inline constexpr std::uint64_t kPieceSize = 4000;

/// A JoinPart with its work and its answer.
struct Piece : JoinPart {
  Work work = {};
  Fingerprint tuples = {};  ///< of the head, with any repeats

  void absorb(const Piece& other) {
    work += other.work;
    tuples += other.tuples;
  }
};

}  // namespace joinsim::native
