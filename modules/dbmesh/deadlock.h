#pragma once

#include <string>

#include "modules/dbmesh/processing_chain.h"
#include "modules/dbmesh/transfer_network.h"

namespace joinsim::dbmesh {

/// Describes a deadlock of the naive mapping: a cycle of buffers, each of which waits for the next.
std::string describeWaitingCycle(const Fabric& fabric, const ProcessingChain& chain,
                                 const TransferNetwork& network);

}  // namespace joinsim::dbmesh
