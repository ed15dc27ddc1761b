#pragma once

#include <deque>
#include <functional>
#include <utility>

#include "tlm_sockets/sockets.h"

namespace joinsim::memory {

/// Calls b_transport for a process that cannot wait. Each call that is under way has a thread of
/// its own, so a target that waits can still overlap them.
class BlockingCaller {
 public:
  /// Called with a transaction that ends after `delay`.
  using OnEnd = std::function<void(Payload&, const sc_core::sc_time& delay)>;

  BlockingCaller(InitiatorSocket& socket, OnEnd onEnd)
      : socket_(socket), onEnd_(std::move(onEnd)) {}

  void call(Payload& payload);

 private:
  void serve();

  InitiatorSocket& socket_;
  const OnEnd onEnd_;
  std::deque<Payload*> waiting_;
  std::size_t freeThreads_ = 0;
  sc_core::sc_event called_;
};

}  // namespace joinsim::memory
