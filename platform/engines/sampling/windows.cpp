#include "platform/engines/sampling/windows.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <queue>

namespace joinsim::sampling {
namespace {

using native::JoinPart;
using native::Piece;
using native::ValueRange;

constexpr unsigned kLeastPiecesInWindow = 48;
constexpr unsigned kPiecesPerLane = 3;
constexpr unsigned kLanesPerHub = 8;
constexpr std::uint64_t kLongPiece = 2 * native::kPieceSize;

Value firstValueOf(const JoinPart& part) {
  return part.prefix.empty() ? part.range.lowest : part.prefix.front();
}

/// Each task goes to the lane that is free first, where its pieces follow each other.
std::vector<Piece> inOrderOfStart(Windows::Stretch pieces, std::span<const ValueRange> tasks,
                                  unsigned lanes) {
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> freeAt(
      std::greater<>{}, std::vector<std::uint64_t>(lanes));
  std::vector<std::pair<std::uint64_t, std::size_t>> starts;
  for (const ValueRange& task : tasks) {
    std::uint64_t time = freeAt.top();
    freeAt.pop();
    while (starts.size() < pieces.size() && firstValueOf(pieces[starts.size()]) <= task.highest) {
      starts.emplace_back(time, starts.size());
      time += pieces[starts.back().second].work.size();
    }
    freeAt.push(time);
  }
  std::ranges::sort(starts);
  std::vector<Piece> ordered;
  ordered.reserve(pieces.size());
  for (const auto& [time, index] : starts) ordered.push_back(pieces[index]);
  return ordered;
}

/// Appends a part to those before it, and joins what one task can cover.
void appendJoined(std::vector<JoinPart>& parts, JoinPart part) {
  while (true) {
    if (!parts.empty() && parts.back().prefix == part.prefix) {
      part.range.lowest = parts.back().range.lowest;
      parts.pop_back();
    }
    if (part.prefix.empty() || !part.range.isWhole()) break;
    part.range = {part.prefix.back(), part.prefix.back()};
    part.prefix.pop_back();
  }
  parts.push_back(std::move(part));
}

}  // namespace

// A lead-in must be long enough to fill the result cache, unless the first variable's values change
// before the cache is full.
Windows::Sizes Windows::sizesFor(Stretch pieces, unsigned lanes, std::uint64_t cacheEntries,
                                 bool isOneTask) {
  std::uint64_t window =
      native::kPieceSize * std::max(kLeastPiecesInWindow, kPiecesPerLane * lanes);
  const native::Work whole = totalOf(pieces).work;
  std::map<Value, double> cutValues;
  for (const Piece& piece : pieces) {
    if (!piece.prefix.empty()) {
      cutValues[piece.prefix.front()] += static_cast<double>(piece.work.size());
    }
  }
  double typicalValue = 0;
  for (const auto& [value, size] : cutValues) {
    typicalValue += size * size / static_cast<double>(whole.size());
  }
  // If the join starts as one task, each lane ends up in a hub of its own. A window shows that only
  // if it holds several hubs.
  if (isOneTask) {
    window =
        std::max(window, (lanes - 1) * static_cast<std::uint64_t>(typicalValue) / kLanesPerHub);
  }
  const std::uint64_t warm = std::min(cacheEntries * (whole.size() / (whole.descents + 1)),
                                      lanes * static_cast<std::uint64_t>(typicalValue));
  return {std::max(window, warm), std::max(window / kPiecesPerLane, warm)};
}

Windows::Windows(Stretch pieces, std::span<const ValueRange> tasks, unsigned lanes,
                 const Sizes& sizes)
    : sizes_(sizes),
      lanes_(lanes),
      tasks_(tasks),
      pieces_(inOrderOfStart(pieces, tasks, lanes)),
      starts_{0} {
  // A long piece near a window's end would still run when the other lanes have drained. That makes
  // the costs of two windows noisy, so a window goes on a little further.
  std::uint64_t size = 0;
  std::size_t calmFrom = 0;
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    const std::uint64_t ofPiece = pieces_[piece].work.size();
    size += ofPiece;
    if (ofPiece > kLongPiece) calmFrom = std::max(calmFrom, piece + lanes * ofPiece / kLongPiece);
    const bool mayEnd = size >= sizes_.window * (piece >= calmFrom ? 1 : 2);
    if (!mayEnd && piece + 1 < pieces_.size()) continue;
    starts_.push_back(piece + 1);
    size = 0;
  }
}

Windows::Stretch Windows::leadIn(std::size_t window) const {
  std::size_t first = starts_[window];
  for (std::uint64_t size = 0; first > 0 && size < sizes_.leadIn;) {
    size += pieces_[--first].work.size();
  }
  return Stretch(pieces_).subspan(first, starts_[window] - first);
}

std::vector<JoinPart> Windows::tasksOf(Stretch stretch) const {
  // The last pieces stay apart, and fill the lanes that end early, as further tasks would.
  const std::size_t apart = tasks_.size() > 1 ? std::min<std::size_t>(lanes_, stretch.size()) : 0;
  std::map<const ValueRange*, std::vector<JoinPart>> byTask;
  for (const Piece& piece : stretch.first(stretch.size() - apart)) {
    appendJoined(
        byTask[&*std::ranges::lower_bound(tasks_, firstValueOf(piece), {}, &ValueRange::highest)],
        piece);
  }
  std::vector<JoinPart> parts;
  for (std::size_t turn = 0; !byTask.empty(); ++turn) {
    for (const auto& [task, joined] : byTask) parts.push_back(joined[turn]);
    std::erase_if(byTask, [turn](const auto& entry) { return entry.second.size() == turn + 1; });
  }
  std::ranges::copy(stretch.last(apart), std::back_inserter(parts));
  return parts;
}

Piece totalOf(Windows::Stretch pieces) {
  Piece total;
  for (const Piece& piece : pieces) total.absorb(piece);
  return total;
}

}  // namespace joinsim::sampling
