#pragma once

#include <functional>
#include <string>
#include <utility>

#include <systemc>

#include "tlm_sockets/fifo/timed_fifo.h"

namespace joinsim {

/// An sc_fifo port whose channel is a TimedFifo, reached without a virtual call.
template <class T, class Port>
class TimedFifoPort : public Port {
 public:
  using Port::Port;

  TimedFifo<T>* operator->() const { return fifo_; }
  TimedFifo<T>& operator*() const { return *fifo_; }

 protected:
  TimedFifo<T>& resolve() {
    fifo_ = dynamic_cast<TimedFifo<T>*>(this->get_interface());
    if (fifo_ == nullptr) {
      SC_REPORT_FATAL("joinsim/fifo", (std::string(this->name()) + " needs a TimedFifo").c_str());
    }
    return *fifo_;
  }

 private:
  TimedFifo<T>* fifo_ = nullptr;
};

/// The reading end of a queue. Its reader is woken by each entry.
template <class T>
class FifoIn : public TimedFifoPort<T, sc_core::sc_fifo_in<T>> {
 public:
  FifoIn(const char* name, std::function<void(Cycles)> announce)
      : FifoIn::TimedFifoPort(name), announce_(std::move(announce)) {}
  FifoIn(const char* name, Process& reader)
      : FifoIn(name, [&reader](Cycles at) { reader.wakeAt(at); }) {}

 private:
  void end_of_elaboration() override { this->resolve().setReader(std::move(announce_)); }

  std::function<void(Cycles)> announce_;
};

/// A reading end that drops an entry a cycle.
template <class T>
class FifoSink {
  Process drop_;

 public:
  FifoIn<T> in;

  FifoSink(const char* name, Clock& clock)
      : drop_(clock, Phase::observe, [this] { drop(); }), in(name, drop_) {}

 private:
  void drop() {
    if (!drop_.reached(freeAt_) || !in->canPop()) return;
    in->pop();
    freeAt_ = drop_.clock().now() + 1_cy;
  }

  Cycles freeAt_;
};

/// The writing end of a queue. After a failed canPush(), its writer is woken when a slot is free.
template <class T>
class FifoOut : public TimedFifoPort<T, sc_core::sc_fifo_out<T>> {
 public:
  FifoOut(const char* name, Process& writer) : FifoOut::TimedFifoPort(name), writer_(writer) {}

 private:
  void end_of_elaboration() override { this->resolve().addWriter(writer_); }

  Process& writer_;
};

}  // namespace joinsim
