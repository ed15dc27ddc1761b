#pragma once

#include <functional>
#include <utility>

#include <systemc>

#include "tlm_sockets/fifo/fifo_ports.h"

// PlainReader and PlainWriter present a queue of the accelerator to a user's block as an sc_fifo of
// the public data types. They add no slot and no cycle.
namespace joinsim::leapfrog {

template <class Plain, class Entry>
class PlainReader final : public sc_core::sc_fifo_in_if<Plain> {
  Process announce_;

 public:
  FifoIn<Entry> port;

  PlainReader(const char* name, Clock& clock, sc_core::sc_fifo_in<Plain>& user,
              std::function<Plain(const Entry&)> convert)
      : announce_(clock, Phase::update, [this, &clock] { clock.notify(written_); }),
        port(name, announce_),
        convert_(std::move(convert)) {
    user.bind(*this);
  }

  bool nb_read(Plain& plain) override {
    Entry entry{};
    if (!port->nb_read(entry)) return false;
    plain = convert_(entry);
    return true;
  }
  void read(Plain& plain) override {
    while (!nb_read(plain)) sc_core::wait(written_);
  }
  Plain read() override {
    Plain plain{};
    read(plain);
    return plain;
  }
  int num_available() const override { return port->num_available(); }
  const sc_core::sc_event& data_written_event() const override { return written_; }

 private:
  const std::function<Plain(const Entry&)> convert_;
  sc_core::sc_event written_;
};

template <class Plain, class Entry>
class PlainWriter final : public sc_core::sc_fifo_out_if<Plain> {
  Process announce_;

 public:
  FifoOut<Entry> port;

  PlainWriter(const char* name, Clock& clock, sc_core::sc_fifo_out<Plain>& user,
              std::function<Entry(const Plain&)> convert)
      : announce_(clock, Phase::update, [this, &clock] { clock.notify(read_); }),
        port(name, announce_),
        convert_(std::move(convert)) {
    user.bind(*this);
  }

  bool nb_write(const Plain& plain) override {
    return num_free() > 0 && port->nb_write(convert_(plain));
  }
  void write(const Plain& plain) override {
    while (!nb_write(plain)) sc_core::wait(read_);
  }
  int num_free() const override { return port->num_free(); }
  const sc_core::sc_event& data_read_event() const override { return read_; }

 private:
  const std::function<Entry(const Plain&)> convert_;
  sc_core::sc_event read_;
};

}  // namespace joinsim::leapfrog
