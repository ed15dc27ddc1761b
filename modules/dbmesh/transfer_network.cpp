#include "modules/dbmesh/transfer_network.h"

#include <numeric>

namespace joinsim::dbmesh {
namespace {

Worm& wormTo(Element& element, Side output) {
  return output == Side::right ? element.toRight : element.toDown;
}

bool isUnderWay(const Element& element, Side input) {
  return (element.toRight.packetsLeft > 0 && element.toRight.from == input) ||
         (element.toDown.packetsLeft > 0 && element.toDown.from == input);
}

}  // namespace

TransferNetwork::TransferNetwork(const sc_core::sc_module_name& name, Fabric& fabric,
                                 unsigned firstRow, Protocol protocol, Priority priority,
                                 Random& random)
    : Block(name),
      fabric_(fabric),
      firstRow_(firstRow),
      ports_(fabric.rows() - firstRow),
      protocol_(protocol),
      priority_(priority),
      rowsOf_(fabric.columns(), std::vector<std::uint8_t>(ports_)) {
  for (std::vector<std::uint8_t>& rows : rowsOf_) {
    std::iota(rows.begin(), rows.end(), 0);
    shuffle(rows, random);
  }
}

bool TransferNetwork::mustTurnRight(const Element& element, const Packet& head) const {
  return element.row - firstRow_ == (protocol_ == Protocol::rightFirst ? ports_ - 1 : head.row);
}

Side TransferNetwork::wantedBy(const Element& element, Side input) const {
  if (isUnderWay(element, input)) {
    return element.toRight.packetsLeft > 0 && element.toRight.from == input ? Side::right
                                                                            : Side::down;
  }
  if (mustTurnRight(element, element[input].packet)) return Side::right;
  const bool isRightFree = element.toRight.packetsLeft == 0 && !element[Side::right].isValid;
  return protocol_ == Protocol::rightFirst && isRightFree ? Side::right : Side::down;
}

std::size_t TransferNetwork::step(unsigned packets, unsigned stride) {
  std::size_t moves = 0;
  const auto advance = [&](Element& element, Side input) {
    if (!element[input].isValid) return;
    const Side output = wantedBy(element, input);
    Worm& worm = wormTo(element, output);
    if ((worm.packetsLeft > 0 && worm.from != input) || !element[input].passTo(element[output])) {
      return;
    }
    if (worm.packetsLeft == 0 && input == Side::top) ++element.turn;
    worm = {input, (worm.packetsLeft == 0 ? packets : worm.packetsLeft) - 1};
    ++moves;
  };
  for (unsigned row = firstRow_; row < fabric_.rows(); ++row) {
    for (Element* element : fabric_.activeIn(row)) {
      Packet& head = (*element)[Side::top].packet;
      if (row == firstRow_) {
        head.row = protocol_ == Protocol::dynamic
                       ? rowsOf_[element->column][element->turn % ports_]
                       : static_cast<std::uint8_t>(element->column / stride % ports_);
      }
      const bool isTopFirst = priority_ == Priority::above && mustTurnRight(*element, head);
      advance(*element, isTopFirst ? Side::top : Side::left);
      advance(*element, isTopFirst ? Side::left : Side::top);
    }
  }
  return moves;
}

}  // namespace joinsim::dbmesh
