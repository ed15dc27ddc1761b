#pragma once

#include <functional>
#include <utility>
#include <vector>

#include <systemc>

#include "tlm_sockets/clock/clock.h"
#include "tlm_sockets/clock/idle_signal.h"
#include "tlm_sockets/clock/track.h"

namespace joinsim {

struct FifoConfig {
  unsigned depth = 2;
  Cycles latency{1};
};

/// A bounded sc_fifo that counts cycles. An entry written in cycle t can be read from
/// t + latency, and a slot read in cycle t can be written again from t + 1.
///
/// SystemC processes use it as any sc_fifo. Processes of its Clock use canPush(), push(), canPop()
/// and pop(), which need no delta cycle.
template <class T>
class TimedFifo : public sc_core::sc_fifo<T>, public Traced {
  using Base = sc_core::sc_fifo<T>;

 public:
  TimedFifo(const char* name, Clock& clock, const FifoConfig& config)
      : Base(name, static_cast<int>(config.depth)),
        clock_(clock),
        latency_(config.latency),
        usableFrom_(config.depth) {}

  /// `announce` is told from which cycle the oldest entry can be read.
  void setReader(std::function<void(Cycles)> announce) { announce_ = std::move(announce); }
  /// Several Processes may write, each taking whole slots.
  void addWriter(Process& writer) { writers_.push_back(&writer); }
  void register_port(sc_core::sc_port_base& /*port*/, const char* /*interface*/) override {}

  unsigned size() const { return static_cast<unsigned>(this->m_size - this->m_free); }
  bool full() const { return this->m_free == 0; }

  /// Whether a slot is free in this cycle.
  bool hasRoom() const { return !full() && usableFrom(this->m_wi) <= clock_.now(); }

  /// As hasRoom(), but if no slot is free, the writers are woken when one is.
  bool canPush() {
    if (hasRoom()) return true;
    if (full()) {
      writerBlocked_ = true;
    } else {
      wakeWriters(usableFrom(this->m_wi));
    }
    return false;
  }

  /// Takes a slot now for an entry that is written in cycle `at`. The caller fills it in place.
  T& push(Cycles at) {
    const int slot = std::exchange(this->m_wi, following(this->m_wi));
    usableFrom(slot) = at + latency_;
    --this->m_free;
    depth_.set(clock_.now(), size());
    if (size() == 1) {
      announce_(frontSince());
      fillWatcher_.wakeAt(clock_.now());
    }
    return this->m_buf[slot];
  }

  /// Whether the oldest entry can be read in this cycle. If it is on its way, it is announced.
  bool canPop() {
    if (size() == 0) return false;
    if (frontSince() <= clock_.now()) return true;
    announce_(frontSince());
    return false;
  }

  T& front() { return this->m_buf[this->m_ri]; }
  Cycles frontSince() const { return usableFrom(this->m_ri); }

  void pop() {
    const Cycles nextCycle = clock_.now() + 1_cy;
    usableFrom(std::exchange(this->m_ri, following(this->m_ri))) = nextCycle;
    ++this->m_free;
    depth_.set(clock_.now(), size());
    if (std::exchange(writerBlocked_, false)) wakeWriters(nextCycle);
    drainWatcher_.wakeAt(drainedAt_ = nextCycle);
    if (size() > 0) announce_(frontSince());
  }

  /// Whether the queue is empty, with the protocol of IdleSignal::isIdle().
  bool isDrained(Process& watcher) {
    return drainWatcher_.answer(size() == 0, watcher) && watcher.reached(drainedAt_);
  }
  /// Wakes `watcher` once, when the empty queue is next written.
  void watchFill(Process& watcher) { fillWatcher_.answer(false, watcher); }

  // The sc_fifo interface.

  bool nb_write(const T& entry) override {
    clock_.catchUp();
    if (!canPush()) return false;
    push(clock_.now()) = entry;
    return true;
  }

  bool nb_read(T& entry) override {
    clock_.catchUp();
    if (!canPop()) return false;
    entry = front();
    pop();
    return true;
  }

  void write(const T& entry) override {
    while (!nb_write(entry)) sc_core::wait(this->m_data_read_event);
  }

  void read(T& entry) override {
    while (!nb_read(entry)) sc_core::wait(this->m_data_written_event);
  }

  T read() override {
    T entry;
    read(entry);
    return entry;
  }

  // A caller that gets 0 may go on to wait for the sc_fifo's event, so both functions make sure
  // that the event will be notified.
  int num_available() const override {
    const int usable = countUsable(this->m_ri, static_cast<int>(size()));
    if (usable == 0) const_cast<TimedFifo*>(this)->canPop();
    return usable;
  }

  int num_free() const override {
    const int usable = countUsable(this->m_wi, this->m_free);
    if (usable == 0) const_cast<TimedFifo*>(this)->canPush();
    return usable;
  }

 private:
  int following(int slot) const { return slot + 1 == this->m_size ? 0 : slot + 1; }
  Cycles& usableFrom(int slot) { return usableFrom_[static_cast<std::size_t>(slot)]; }
  Cycles usableFrom(int slot) const { return usableFrom_[static_cast<std::size_t>(slot)]; }

  void wakeWriters(Cycles at) {
    if (writers_.empty()) notifyWriter_.wakeAt(at);
    for (Process* writer : writers_) writer->wakeAt(at);
  }

  int countUsable(int slot, int most) const {
    clock_.catchUp();
    int count = 0;
    for (; count < most && usableFrom(slot) <= clock_.now(); ++count) slot = following(slot);
    return count;
  }

  Clock& clock_;
  const Cycles latency_;
  bool writerBlocked_ = false;
  Cycles drainedAt_;                ///< the cycle after the latest pop
  std::vector<Cycles> usableFrom_;  ///< per slot: readable from if filled, else writable from
  Track depth_{*this, "depth"};
  IdleWatcher drainWatcher_;
  IdleWatcher fillWatcher_;

  // An end that no Process claims belongs to a SystemC process, which waits on an event.
  Process notifyReader_{clock_, Phase::update,
                        [this] { clock_.notify(this->m_data_written_event); }};
  Process notifyWriter_{clock_, Phase::update, [this] { clock_.notify(this->m_data_read_event); }};
  std::function<void(Cycles)> announce_ = [this](Cycles at) { notifyReader_.wakeAt(at); };
  std::vector<Process*> writers_;
};

}  // namespace joinsim
