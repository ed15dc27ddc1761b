#pragma once

#include "modules/base/alu.h"
#include "modules/dbmesh/fabric.h"
#include "modules/dbmesh/mesh_join.h"

namespace joinsim::dbmesh {

/// A pipeline's top row, of processing elements (PE-P). They hold build records, and compare each
/// with the probe records that flow along the row.
///
/// With a merging chain, a record takes a group of elements, one for each packet. A matching probe
/// record waits until its packets fill the group. The whole group then broadcasts: it sends the
/// packets both right and down. In the naive mapping one element holds a whole record, and sends
/// the result down as the probe's packets pass.
///
/// Timing: a packet moves one element a step. A broadcast needs both output buffers free.
class ProcessingChain : public Block {
 public:
  ProcessingChain(const sc_core::sc_module_name& name, Fabric& fabric, Mapping mapping);

  /// The elements that one record takes.
  unsigned stride(const MeshJoin& join) const {
    return mapping_ == Mapping::naive ? 1 : join.packets;
  }
  void load(const MeshJoin& join, std::vector<Packet> build);

  /// The second phase of a step. Returns the number of packets that moved.
  std::size_t step();
  /// The output buffer that the packet in the element's left buffer waits for.
  Side blockerOf(const Element& element) const {
    return element[Side::right].isValid || !element.sawMatch ? Side::right : Side::down;
  }

  std::uint64_t matches() const { return matches_.value(); }

 private:
  bool step(Element& element);
  bool compare(const Packet& probe, const Packet& build);
  bool fireGroup(Element& last, std::size_t first);
  void broadcast(Element& element, const Packet& build);

  Fabric& fabric_;
  const Mapping mapping_;
  Alu alu_{"alu", {}};
  const MeshJoin* join_ = nullptr;
  std::vector<Packet> build_;
  /// Per column: the build record that it holds, and its position in that record's group.
  std::vector<std::pair<unsigned, unsigned>> placeOf_;
  Counter comparisons_{
      *this, {"comparisons", "pairs", "Pairs of records that the processing chain compared"}};
  Counter matches_{*this,
                   {"matches", "tuples",
                    "Pairs of records that met the join condition in the processing chain"}};
};

}  // namespace joinsim::dbmesh
