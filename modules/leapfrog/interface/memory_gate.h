#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "modules/base/block.h"
#include "modules/leapfrog/evaluator/fault.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// Guards the blocks' accesses to global memory: turns node addresses into bus addresses, checks
/// their bounds, and turns a failed access into a Fault.
///
/// While there is a Fault nothing more goes out, and reads give zeros, which are empty slices.
///
/// Ports: a socket in and a socket out for each lane, which serves one client.
/// Timing: none.
class MemoryGate : public Block {
 public:
  /// The first `nodeLanes` carry node addresses, and the rest bus addresses.
  MemoryGate(const sc_core::sc_module_name& name, Clock& clock, unsigned lanes, unsigned nodeLanes,
             Fault& fault);

  TargetSocket& in(unsigned lane) { return lanes_[lane]->in.socket; }
  InitiatorSocket& out(unsigned lane) { return lanes_[lane]->out.socket; }

  /// Says where node 0 is, and how many bytes from there may be used.
  void placeNodes(std::uint64_t base, std::uint64_t bytes) {
    nodesBase_ = base;
    nodesBytes_ = bytes;
  }

  std::uint64_t bytesRead() const { return bytesRead_.value(); }
  std::uint64_t bytesWritten() const { return bytesWritten_.value(); }

 private:
  struct Lane {
    Lane(MemoryGate& gate, unsigned index, Clock& clock, bool carriesNodes);

    TargetPort in;
    InitiatorPort out;
    const bool hasNodes;
  };

  void request(Lane& lane, Payload& payload, Cycles at);
  void respond(Lane& lane, Cycles at);
  void raise(const Lane& lane, const std::string& what);

  Fault& fault_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  std::uint64_t nodesBase_ = 0;
  std::uint64_t nodesBytes_ = 0;

  Counter bytesRead_{*this,
                     {"bytes_read", "bytes", "Bytes that the accelerator read from global memory"}};
  Counter bytesWritten_{*this,
                        {"bytes_written", "bytes",
                         "Bytes that the accelerator wrote to global memory or to the "
                         "DRAM for results"}};
};

}  // namespace joinsim::leapfrog
