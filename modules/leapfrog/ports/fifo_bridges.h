#pragma once

#include <functional>
#include <string>
#include <utility>

#include <systemc>

#include "tlm_sockets/fifo/timed_fifo.h"

// A Process can use only a TimedFifo. Inlet and Outlet connect one to a port that may be bound to
// any sc_fifo.
namespace joinsim::leapfrog {

/// Moves each entry of a port into `queue`, a register that an entry can leave in the cycle in
/// which it came.
template <class Plain, class Entry = Plain>
class Inlet : public sc_core::sc_module {
 public:
  TimedFifo<Entry> queue;

  Inlet(const sc_core::sc_module_name& name, Clock& clock, sc_core::sc_fifo_in<Plain>& port,
        std::function<Entry(const Plain&)> convert = std::identity())
      : sc_module(name),
        queue("queue", clock, {.depth = 1, .latency = 0_cy}),
        port_(port),
        convert_(std::move(convert)) {
    SC_METHOD(move);
    sensitive << port.data_written() << queue.data_read_event();
  }

 private:
  SC_HAS_PROCESS(Inlet);

  void move() {
    Plain entry{};
    while (port_.num_available() > 0 && queue.num_free() > 0 && port_.nb_read(entry)) {
      queue.nb_write(convert_(entry));
    }
  }

  sc_core::sc_fifo_in<Plain>& port_;
  const std::function<Entry(const Plain&)> convert_;
};

/// Writes each entry of `queue` to a port, in the cycle from which it can be read.
template <class Plain, class Entry = Plain>
class Outlet : public sc_core::sc_module {
 public:
  TimedFifo<Entry> queue;

  Outlet(const sc_core::sc_module_name& name, Clock& clock, const FifoConfig& config,
         sc_core::sc_fifo_out<Plain>& port,
         std::function<Plain(const Entry&)> convert = std::identity())
      : sc_module(name), queue("queue", clock, config), port_(port), convert_(std::move(convert)) {
    SC_METHOD(move);
    sensitive << queue.data_written_event() << port.data_read();
  }

 private:
  SC_HAS_PROCESS(Outlet);

  void move() {
    Entry entry{};
    while (queue.num_available() > 0 && port_.num_free() > 0 && queue.nb_read(entry)) {
      port_.nb_write(convert_(entry));
    }
  }

  sc_core::sc_fifo_out<Plain>& port_;
  const std::function<Plain(const Entry&)> convert_;
};

}  // namespace joinsim::leapfrog
