#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "modules/base/expression.h"

namespace joinsim::dbmesh {

inline constexpr unsigned kMostPacketWords = 4;

struct Packet {
  std::array<Value, kMostPacketWords> words{};
  std::uint16_t index = 0;  ///< the packet's position in its probe record
  std::uint8_t row = 0;     ///< the transfer row, if the protocol has chosen one
  bool isMatch = false;
};

/// A one-packet buffer at one end of a channel. While it is valid, the buffer upstream must wait.
struct Buffer {
  Packet packet;
  bool isValid = false;

  /// Moves the packet to `next`. Returns false if there is no packet, or if `next` is full.
  bool passTo(Buffer& next) {
    if (!isValid || next.isValid) return false;
    next = *this;
    isValid = false;
    return true;
  }
};

enum class Side : std::uint8_t { left, top, right, down };

/// Wormhole routing: a record holds one output of an element until its last packet has passed.
struct Worm {
  Side from = Side::left;
  unsigned packetsLeft = 0;
};

/// One element of the mesh, with the four buffers of the paper's Figure 2 and the counters of its
/// section 4.1. Its row makes it a processing (PE-P), merging (PE-M) or transfer (PE-T) element.
struct Element {
  std::array<Buffer, 4> buffers;
  unsigned row = 0;
  unsigned column = 0;
  bool isActive = false;
  bool sawMatch = false;  ///< PE-P: whether the passing probe record has matched
  Buffer pending;         ///< PE-P: a build packet that goes down next
  unsigned turn = 0;      ///< PE-M: packets of this record; top PE-T: records so far
  Worm toRight;           ///< PE-T
  Worm toDown;

  Buffer& operator[](Side side) { return buffers[static_cast<std::size_t>(side)]; }
  const Buffer& operator[](Side side) const { return buffers[static_cast<std::size_t>(side)]; }
  bool isEmpty() const {
    return !(buffers[0].isValid || buffers[1].isValid || buffers[2].isValid || buffers[3].isValid ||
             pending.isValid);
  }
};

/// The elements of one pipeline and the channels between them. To save host time, only the elements
/// that hold a packet are visited.
class Fabric {
 public:
  Fabric(unsigned rows, unsigned columns);

  unsigned rows() const { return static_cast<unsigned>(active_.size()); }
  unsigned columns() const { return columns_; }
  Element& at(unsigned row, unsigned column) {
    return elements_[std::size_t{row} * columns_ + column];
  }
  const Element& at(unsigned row, unsigned column) const {
    return elements_[std::size_t{row} * columns_ + column];
  }

  std::span<Element* const> activeIn(unsigned row) const { return active_[row]; }
  void activate(Element& element) {
    if (!element.isActive) active_[element.row].push_back(&element);
    element.isActive = true;
  }
  bool isEmpty() const;

  /// The first phase of a step: moves packets from each element to its neighbours, and returns how
  /// many moved. Packets at the right edge stay.
  std::size_t exchange();

 private:
  unsigned columns_;
  std::vector<Element> elements_;
  std::vector<std::vector<Element*>> active_;  ///< per row
};

}  // namespace joinsim::dbmesh
