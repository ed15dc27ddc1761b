#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "platform/engines/common/join_hold.h"

namespace joinsim::sampling {

/// The pieces of a join in the order in which the hardware would start them, grouped into windows
/// of about equal work.
class Windows {
 public:
  /// Consecutive pieces.
  using Stretch = std::span<const native::Piece>;

  /// In the units of Work::size().
  struct Sizes {
    std::uint64_t window = 0;
    std::uint64_t leadIn = 0;
  };

  /// Chooses the sizes for a join. `cacheEntries` counts the entries of a result cache that keeps
  /// results under the first variable, and is 0 for any other.
  static Sizes sizesFor(Stretch pieces, unsigned lanes, std::uint64_t cacheEntries, bool isOneTask);

  Windows(Stretch pieces, std::span<const native::ValueRange> tasks, unsigned lanes,
          const Sizes& sizes);

  std::size_t count() const { return starts_.size() - 1; }
  /// The windows from `first` up to, but not including, `end`.
  Stretch stretch(std::size_t first, std::size_t end) const {
    return Stretch(pieces_).subspan(starts_[first], starts_[end] - starts_[first]);
  }
  Stretch operator[](std::size_t window) const { return stretch(window, window + 1); }

  /// The pieces just before a window, which fill the lanes (PEs or threads) and the nearest caches.
  Stretch leadIn(std::size_t window) const;
  Stretch withLeadIn(std::size_t window) const {
    return {leadIn(window).data(), leadIn(window).size() + (*this)[window].size()};
  }

  /// The tasks that stand for a stretch. Pieces that the whole run has in one task are joined, so
  /// that a window starts few more tasks than its lead-in does.
  std::vector<native::JoinPart> tasksOf(Stretch stretch) const;

 private:
  const Sizes sizes_;
  const unsigned lanes_;
  const std::span<const native::ValueRange> tasks_;
  std::vector<native::Piece> pieces_;
  std::vector<std::size_t> starts_;  ///< the first piece of each window, and the end
};

/// The sum of their work and of their tuples.
native::Piece totalOf(Windows::Stretch pieces);

}  // namespace joinsim::sampling
