#include "platform/workload/native/piece_cutter.h"

#include <utility>

namespace joinsim::native {

PieceCutter::PieceCutter(ValueRange range, std::size_t levels, std::uint64_t pieceSize)
    : pieceSize_(pieceSize), open_(levels) {
  open_.front().piece.range = range;
}

void PieceCutter::afterMatch(std::size_t level) {
  Open& own = open_[level];
  Open& inner = open_[level + 1];
  if (std::exchange(own.isCutWithin, false)) {
    if (!std::exchange(inner.hasEnded, false)) close(level + 1, ValueRange().highest);
    inner = {};
    startAfter(own, own.value);
    return;
  }
  own.piece.absorb(inner.piece);
  inner.piece.work = {};
  inner.piece.tuples = {};
  if (own.piece.work.size() >= pieceSize_) cutAfter(level);
}

void PieceCutter::cutAfter(std::size_t level) {
  for (std::size_t outer = 0; outer < level; ++outer) {
    Open& open = open_[outer];
    if (std::exchange(open.isCutWithin, true) || open.value == open.piece.range.lowest) continue;
    close(outer, open.value - 1);
  }
  close(level, open_[level].value);
}

void PieceCutter::close(std::size_t level, Value highest) {
  Open& open = open_[level];
  Piece& piece = pieces_.emplace_back(open.piece);
  piece.range.highest = highest;
  for (std::size_t outer = 0; outer < level; ++outer) piece.prefix.push_back(open_[outer].value);
  open.piece.work = {};
  open.piece.tuples = {};
  startAfter(open, highest);
}

void PieceCutter::startAfter(Open& open, Value value) {
  open.hasEnded = value == open.piece.range.highest;
  open.piece.range.lowest = value + 1;
}

std::vector<Piece> PieceCutter::finish() && {
  if (!open_.front().hasEnded) close(0, open_.front().piece.range.highest);
  return std::move(pieces_);
}

}  // namespace joinsim::native
