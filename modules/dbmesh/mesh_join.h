#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "modules/base/expression.h"

namespace joinsim::dbmesh {

enum class Mapping : std::uint8_t { mergeChain, naive };

/// The configuration of the elements for one join. Records of the build table are held in the
/// elements, and every record of the probe table flows past them.
///
/// In a pair of packets, the probe's words are numbered from 0, and the build's from
/// kMostPacketWords.
struct MeshJoin {
  struct Table {
    std::uint64_t address = 0;
    std::uint64_t records = 0;
  };

  Table build;
  Table probe;
  unsigned packetWords = 1;
  unsigned packets = 1;  ///< in a record of either table
  /// The join condition, on the first packet of each record: pairs of words that must be equal, and
  /// comparisons whose variables are word numbers.
  std::vector<std::pair<unsigned, unsigned>> equalities = {};
  std::vector<Constraint> comparisons = {};
  /// The words that make up a result of one packet. Empty if a result is all packets of both
  /// records.
  std::vector<unsigned> resultWords = {};

  /// The packets that an element sends down for each probe packet of a match.
  unsigned packetsDown() const { return resultWords.empty() ? 2 : 1; }
  unsigned resultPackets() const { return packets * packetsDown(); }
};

}  // namespace joinsim::dbmesh
