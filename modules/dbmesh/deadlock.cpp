#include "modules/dbmesh/deadlock.h"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

namespace joinsim::dbmesh {
namespace {

struct Place {
  unsigned row;
  unsigned column;
  Side side;

  friend bool operator==(const Place&, const Place&) = default;
};

/// Returns the buffer that `place` waits for. A full buffer waits for the next one downstream. An
/// empty buffer that a record has reserved waits for the one that must deliver the rest of the
/// record.
std::optional<Place> awaitedBy(const Place& place, const Fabric& fabric,
                               const ProcessingChain& chain, const TransferNetwork& network) {
  const auto [row, column, side] = place;
  const Element& element = fabric.at(row, column);
  const bool isFull = element[side].isValid;
  if (side == Side::right && isFull) {
    return column + 1 < fabric.columns() ? std::optional(Place{row, column + 1, Side::left})
                                         : std::nullopt;
  }
  if (side == Side::down && isFull) return Place{row + 1, column, Side::top};
  if (side == Side::right || side == Side::down) {
    return Place{
        row, column,
        row == 0 ? Side::left : (side == Side::right ? element.toRight : element.toDown).from};
  }
  if (isFull) {
    return Place{row, column,
                 row == 0 ? chain.blockerOf(element) : network.wantedBy(element, side)};
  }
  if (side == Side::top) {
    return row > 0 ? std::optional(Place{row - 1, column, Side::down}) : std::nullopt;
  }
  return column > 0 ? std::optional(Place{row, column - 1, Side::right}) : std::nullopt;
}

}  // namespace

std::string describeWaitingCycle(const Fabric& fabric, const ProcessingChain& chain,
                                 const TransferNetwork& network) {
  std::optional<Place> next;
  for (unsigned column = 0; column < fabric.columns(); ++column) {
    if (fabric.at(0, column)[Side::left].isValid) next = {0, column, Side::left};
  }
  std::vector<Place> path;
  for (; next && std::ranges::count(path, *next) == 0;
       next = awaitedBy(*next, fabric, chain, network)) {
    path.push_back(*next);
  }
  if (!next) return "packets that cannot move";
  std::string text =
      "its own buffers, which form a cycle. Each, at (row, column), waits for the next:";
  constexpr std::array kSides{"left", "top", "right", "down"};
  for (auto place = std::ranges::find(path, *next); place != path.end(); ++place) {
    text += fmt::format(
        "\n    ({}, {}) {}, {}", place->row, place->column,
        kSides.at(static_cast<std::size_t>(place->side)),
        fabric.at(place->row, place->column)[place->side].isValid ? "full" : "reserved and empty");
  }
  return text;
}

}  // namespace joinsim::dbmesh
