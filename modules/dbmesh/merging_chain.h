#pragma once

#include "modules/base/block.h"
#include "modules/dbmesh/fabric.h"
#include "modules/dbmesh/mesh_join.h"

namespace joinsim::dbmesh {

/// A pipeline's second row, of merging elements (PE-M). It assembles the packets that a group of
/// processing elements sends down into one result record.
///
/// Timing: each element passes on its own packets and then those from its left, one a step. The
/// last element of a group sends them down to the transfer network.
class MergingChain : public Block {
 public:
  MergingChain(const sc_core::sc_module_name& name, Fabric& fabric)
      : Block(name), fabric_(fabric) {}

  /// The second phase of a step. Returns the number of packets that moved.
  std::size_t step(const MeshJoin& join);

 private:
  Fabric& fabric_;
};

}  // namespace joinsim::dbmesh
