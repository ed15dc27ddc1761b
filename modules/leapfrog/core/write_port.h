#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "tlm_sockets/clock/round_robin.h"
#include "tlm_sockets/fifo/fifo_ports.h"

namespace joinsim::leapfrog {

/// The single write port of a queue, which several writers share round robin.
///
/// Timing: a writer is granted only in a cycle in which the queue has room. With `mayRefuse` it is
/// granted regardless, and must check for room itself.
template <class T>
class WritePort {
  Process grant_;

 public:
  /// Called when the writer is granted. Returns the cycle from which the port is free again.
  using Writer = std::function<Cycles()>;

  FifoOut<T> queue;

  WritePort(const char* name, Clock& clock, unsigned writers, bool mayRefuse = false)
      : grant_(clock, Phase::observe, [this] { grant(); }),
        queue(name, grant_),
        mayRefuse_(mayRefuse),
        turns_(writers, grant_),
        writers_(writers) {}

  void connect(unsigned index, Writer writer) { writers_[index] = std::move(writer); }
  void request(unsigned index, Cycles from) { turns_.request(index, from); }
  void withdraw(unsigned index) { turns_.withdraw(index); }
  void restart() { turns_.restart(); }

  /// Whether a grant is certain, because there is only one writer and the queue has room. The
  /// writer then need not wait for it.
  bool isCertain() const { return writers_.size() == 1 && queue->hasRoom(); }

 private:
  void grant() {
    if (!turns_.hasRequests() || !(mayRefuse_ || queue->canPush())) return;
    if (const auto index = turns_.grant()) turns_.occupyUntil(writers_[*index]());
  }

  const bool mayRefuse_;
  RoundRobin turns_;
  std::vector<Writer> writers_;
};

}  // namespace joinsim::leapfrog
