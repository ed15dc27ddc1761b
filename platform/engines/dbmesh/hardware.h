#pragma once

#include "modules/dbmesh/mesh.h"

namespace joinsim::dbmesh {

/// All that a scenario says under `hardware`.
struct Hardware {
  Mesh::Config mesh;
  unsigned packetWords = kMostPacketWords;
  unsigned recordPackets = 1;

  void declare(Parameters& parameters);
};

}  // namespace joinsim::dbmesh
