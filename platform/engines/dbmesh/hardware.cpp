#include "platform/engines/dbmesh/hardware.h"

namespace joinsim::dbmesh {

void Hardware::declare(Parameters& parameters) {
  mesh.declare(parameters);
  parameters.add("packet_words", packetWords, "words", {1, kMostPacketWords},
                 "32-bit words in a packet, the unit that moves between two elements of the mesh");
  parameters.add("record_packets", recordPackets, "packets", {1, 256},
                 "Least number of packets in a record of either table. Shorter records are padded");
}

}  // namespace joinsim::dbmesh
