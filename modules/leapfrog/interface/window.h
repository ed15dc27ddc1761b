#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "modules/base/block.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// Carries software's accesses from the register socket to global memory, one at a time.
///
/// The window has its own copy of each access, so a caller may be reset or killed while it waits.
/// The access then completes, and its response is dropped.
///
/// Ports: `memory()`.
/// Timing: that of global memory.
class Window : public Block {
 public:
  Window(const sc_core::sc_module_name& name, Clock& clock);

  InitiatorSocket& memory() { return memory_.socket; }

  /// As b_transport, but to `address` of global memory.
  void access(Payload& payload, std::uint64_t address, sc_core::sc_time& delay);
  unsigned debug(tlm::tlm_command command, std::uint64_t address, std::span<unsigned char> data);

 private:
  tlm::tlm_response_status transfer(tlm::tlm_command command, std::uint64_t address,
                                    std::span<unsigned char> data, sc_core::sc_time& delay);
  void awaitResponse();
  void onResponse(Cycles at);

  Clock& clock_;
  InitiatorPort memory_;
  sc_core::sc_mutex inUse_;
  ReusedPayload payload_;
  std::vector<unsigned char> buffer_;
  Cycles respondedAt_;  ///< never while an access is under way
  sc_core::sc_event responded_;

  Counter bytesRead_{*this,
                     {"bytes_read", "bytes",
                      "Bytes of global memory that software read through the register "
                      "socket's memory window"}};
  Counter bytesWritten_{*this,
                        {"bytes_written", "bytes",
                         "Bytes of global memory that software wrote through the register "
                         "socket's memory window"}};
};

}  // namespace joinsim::leapfrog
