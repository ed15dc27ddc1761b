#pragma once

#include "modules/base/block.h"
#include "modules/dbmesh/fabric.h"
#include "modules/dbmesh/random.h"

namespace joinsim::dbmesh {

/// A pipeline's lower rows, of transfer elements (PE-T). They carry results to the output port at
/// the right end of each row (the paper's section 5).
///
/// Timing: each output of an element takes one packet a step, and is reserved for a record from its
/// first packet to its last. The paper does not say which of two records wins an output.
class TransferNetwork : public Block {
 public:
  enum class Protocol : std::uint8_t { rightFirst, partition, dynamic };
  /// Which record wins the right output: one from the left, or one from above that must turn right.
  enum class Priority : std::uint8_t { left, above };

  TransferNetwork(const sc_core::sc_module_name& name, Fabric& fabric, unsigned firstRow,
                  Protocol protocol, Priority priority, Random& random);

  /// The second phase of a step, for records of `packets` that come down every `stride` columns.
  /// Returns the number of packets that moved.
  std::size_t step(unsigned packets, unsigned stride);

  /// The output for which an input's record waits.
  Side wantedBy(const Element& element, Side input) const;

 private:
  bool mustTurnRight(const Element& element, const Packet& head) const;

  Fabric& fabric_;
  const unsigned firstRow_;
  const unsigned ports_;
  const Protocol protocol_;
  const Priority priority_;
  /// Per column: the order in which the dynamic protocol takes the transfer rows.
  std::vector<std::vector<std::uint8_t>> rowsOf_;
};

}  // namespace joinsim::dbmesh
