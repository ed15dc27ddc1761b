#pragma once

#include <vector>

#include "platform/workload/native/piece.h"

namespace joinsim::native {

/// Observes a RuleJoin over a range, and cuts the join into pieces of about equal work. If one
/// value has too much work for a piece, it is cut between values of the next variable.
class PieceCutter {
 public:
  /// A piece ends when its Work::size() reaches `pieceSize`.
  PieceCutter(ValueRange range, std::size_t levels, std::uint64_t pieceSize);

  /// The open piece of a level, to which the join adds its work.
  Piece& at(std::size_t level) { return open_[level].piece; }

  void beforeMatch(std::size_t level, Value value) { open_[level].value = value; }
  /// Call this when all work below the match is done.
  void afterMatch(std::size_t level);

  /// Returns the pieces, which cover the range in order.
  std::vector<Piece> finish() &&;

 private:
  /// The values of a level since its start or its last cut.
  struct Open {
    Piece piece;
    Value value = 0;
    bool isCutWithin = false;  ///< a cut was made below `value`
    bool hasEnded = false;
  };

  void cutAfter(std::size_t level);
  void close(std::size_t level, Value highest);
  static void startAfter(Open& open, Value value);

  const std::uint64_t pieceSize_;
  std::vector<Open> open_;
  std::vector<Piece> pieces_;
};

}  // namespace joinsim::native
