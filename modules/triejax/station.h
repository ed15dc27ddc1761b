#pragma once

#include <cstdint>
#include <queue>
#include <vector>

#include "modules/base/block.h"
#include "tlm_sockets/clock/port_calendar.h"
#include "tlm_sockets/fifo/timed_fifo.h"

namespace joinsim::triejax {

using ThreadId = unsigned;

class Station;

/// Where a thread goes next, and when it gets there. With no station it rests.
struct Hop {
  Station* to = nullptr;
  Cycles at;
};

/// What all blocks of the core are (section 3.4): a queue of thread numbers, and a pipeline that
/// takes one thread a cycle and steps it on from its state in the block's thread store.
///
/// The queue has a slot for each request that can be under way, so it never holds a sender back.
/// In fast timing a thread goes round the queues while it is within the lead, and books its cycles.
class Station : public Block {
 public:
  /// Takes a thread through stations for as long as it may work ahead, and then queues it.
  static void follow(ThreadId thread, Hop hop) {
    while (hop.to != nullptr && hop.at < hop.to->clock_.now() + hop.to->lead_) {
      hop = hop.to->take(thread, hop.at);
    }
    if (hop.to != nullptr) hop.to->enqueue(thread, hop.at);
  }

 protected:
  /// A thread has up to `requests` under way to it.
  Station(const sc_core::sc_module_name& name, Clock& clock, unsigned threads, unsigned requests,
          Cycles latency);

  /// One step, whose outputs leave in cycle `done`.
  virtual Hop step(ThreadId thread, Cycles done) = 0;

  /// Queues a thread that arrives in cycle `at`.
  void enqueue(ThreadId thread, Cycles at);

  /// Lets no thread work ahead here, for a block whose timing depends on the order of its steps.
  void keepTimeOrder() { lead_ = 0_cy; }

  Clock& clock() const { return clock_; }

 private:
  struct Arrival {
    Cycles at;
    ThreadId thread;

    friend auto operator<=>(const Arrival&, const Arrival&) = default;
  };

  Hop take(ThreadId thread, Cycles at) {
    at = cycles_.book(at);
    activity_.hold(at, at + 1_cy, thread + 1);
    return step(thread, at + latency_);
  }
  void serve();

  Clock& clock_;
  const Cycles latency_;
  Cycles lead_;
  Process serve_;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>>
      underWay_;  ///< in a pipeline, or in memory
  TimedFifo<ThreadId> queue_;
  Cycles servedUntil_;
  PortCalendar cycles_;
  Track activity_{*this, "thread", Track::Kind::numbered, {"thread "}};
  Counter steps_{*this,
                 {"steps", "cycles", "Steps taken, each holding the block for a cycle"},
                 [this] { return cycles_.bookings(); }};
};

}  // namespace joinsim::triejax
