#pragma once

#include <cstdint>
#include <vector>

#include "tlm_sockets/sockets.h"

namespace joinsim::memory {

/// Remembers the regions for which a target has granted or refused DMI, TLM's direct memory
/// interface.
class DmiCache {
 public:
  /// The granted region that holds all of a transaction, or null.
  const tlm::tlm_dmi* regionFor(const Payload& transaction) const;

  /// Asks `target` for the region of a transaction, unless the target has refused that before.
  void request(tlm::tlm_fw_transport_if<>& target, const Payload& transaction,
               std::uint64_t address);

  /// Forgets grants and refusals alike, since a target may answer differently afterwards.
  void invalidate(std::uint64_t first, std::uint64_t last);

 private:
  struct Refusal {
    tlm::tlm_command command = tlm::TLM_READ_COMMAND;
    std::uint64_t first = 0;
    std::uint64_t last = 0;
  };

  std::vector<tlm::tlm_dmi> grants_;
  std::vector<Refusal> refusals_;
};

}  // namespace joinsim::memory
