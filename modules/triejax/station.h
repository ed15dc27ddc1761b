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

/// Where a thread goes next, and when it gets there. With no station, the thread stops here.
struct Hop {
  Station* to = nullptr;
  Cycles at;
};

/// The base class of all blocks of the core (the paper's section 3.4). It has a queue of thread
/// numbers, and a pipeline that takes one thread a cycle and advances that thread's state, which
/// the block keeps in its thread store.
///
/// The queue has a slot for every possible request, so it applies no back-pressure. In fast timing
/// a thread skips the queues while it is less than `lead_` ahead of the clock, and books its cycles
/// in each block's calendar.
class Station : public Block {
 public:
  /// Takes a thread through stations for as long as it may run ahead of the clock, and then queues
  /// it.
  static void follow(ThreadId thread, Hop hop) {
    while (hop.to != nullptr && hop.at < hop.to->clock_.now() + hop.to->lead_) {
      hop = hop.to->take(thread, hop.at);
    }
    if (hop.to != nullptr) hop.to->enqueue(thread, hop.at);
  }

 protected:
  /// `requests` is the most that one thread can have outstanding at this block.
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
                 {"steps", "cycles",
                  "Steps that threads took in this block, each of which occupies it for one cycle"},
                 [this] { return cycles_.bookings(); }};
};

}  // namespace joinsim::triejax
