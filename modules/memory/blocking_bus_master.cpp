#include "modules/memory/blocking_bus_master.h"

#include <algorithm>
#include <cstring>
#include <queue>

namespace joinsim::memory {
namespace {

/// Books `resource` from `arrival` on, and returns the start.
sc_core::sc_time bookFrom(SerialResource& resource, const sc_core::sc_time& arrival,
                          const sc_core::sc_time& duration) {
  return sc_core::sc_time::from_value(
      resource.book({arrival.value(), duration.value()}, sc_core::sc_time_stamp().value()));
}

}  // namespace

BlockingBusMaster::Worker::Worker(const sc_core::sc_module_name& name, BlockingBusMaster& owner,
                                  Access& served)
    : sc_module(name), master(owner), access(served) {
  SC_THREAD(run);
}

void BlockingBusMaster::Worker::run() {
  while (true) {
    isIdle = access.unsentBytes == 0;
    if (isIdle) wait(begun);
    isIdle = false;
    awaitTurn();
    master.serve(*this);
  }
}

// The kernel wakes the threads of one instant in any order, and that order must not decide who
// gets the bus. After one delta cycle the Clock has begun all accesses of this instant.
void BlockingBusMaster::Worker::awaitTurn() {
  const auto isDue = [](const auto& worker) { return worker->dueAt == sc_core::sc_time_stamp(); };
  dueAt = sc_core::sc_time_stamp();
  do {
    wait(sc_core::SC_ZERO_TIME);
  } while (std::ranges::find_if(master.workers_, isDue)->get() != this);
  dueAt.reset();
}

void BlockingBusMaster::begin(unsigned port, const sc_core::sc_time& delay) {
  if (workers_[port]->isIdle) workers_[port]->dueAt = sc_core::sc_time_stamp() + delay;
  workers_[port]->begun.notify(delay);
}

BlockingBusMaster::BlockingBusMaster(const sc_core::sc_module_name& name, Clock& clock,
                                     const Config& config, unsigned ports)
    : BusMaster(name, clock, config, ports) {
  for (unsigned port = 0; port < ports; ++port) {
    workers_.push_back(
        std::make_unique<Worker>(numbered("worker", port).c_str(), *this, accessOf(port)));
  }
}

// Uses the quantum's length, not the time to its next multiple, so that a job takes the same cycles
// whenever it starts.
sc_core::sc_time BlockingBusMaster::quantum() const {
  const sc_core::sc_time& global = tlm::tlm_global_quantum::instance().get();
  return global != sc_core::SC_ZERO_TIME ? global : clock().durationOf(clock().quantum());
}

void BlockingBusMaster::serve(Worker& worker) {
  Access& access = worker.access;
  std::queue<sc_core::sc_time> ends;  // of the transfers that may still be in flight
  while (access.unsentBytes > 0) {
    sc_core::sc_time at = std::max(sc_core::sc_time_stamp(), access.lastBeatEnd);
    const bool isWindowFull = ends.size() == config().outstanding;
    if (isWindowFull) at = std::max(at, ends.front());
    if (at - sc_core::sc_time_stamp() >= quantum()) {
      worker.dueAt = at;
      wait(at - sc_core::sc_time_stamp());
      worker.awaitTurn();
      continue;
    }
    if (isWindowFull) ends.pop();
    Transfer& transfer = nextTransfer(access);
    at = bookFrom(bus_, at, beatsOf(transfer));
    access.lastBeatEnd = at + beatsOf(transfer);
    const tlm::tlm_dmi* region = dmi_.regionFor(transfer);
    ends.push(region != nullptr ? copyDirectly(transfer, *region, at) : transport(transfer, at));
    complete(transfer, ends.back());
  }
}

sc_core::sc_time BlockingBusMaster::copyDirectly(Transfer& transfer, const tlm::tlm_dmi& region,
                                                 const sc_core::sc_time& at) {
  const unsigned bytes = transfer.get_data_length();
  const bool isRead = transfer.is_read();
  unsigned char* stored = region.get_dmi_ptr() + (transfer.address - region.get_start_address());
  unsigned char* data = transfer.get_data_ptr();
  std::memcpy(isRead ? data : stored, isRead ? stored : data, bytes);
  transfer.set_response_status(tlm::TLM_OK_RESPONSE);
  const sc_core::sc_time duration =
      (isRead ? region.get_read_latency() : region.get_write_latency()) * bytes;
  return bookFrom(directMemory_, at, duration) + duration;
}

sc_core::sc_time BlockingBusMaster::transport(Transfer& transfer, const sc_core::sc_time& at) {
  sc_core::sc_time delay = at - sc_core::sc_time_stamp();
  socket->b_transport(transfer, delay);
  if (transfer.is_dmi_allowed() && config().dmi) {
    dmi_.request(*socket[0], transfer, transfer.address);
  }
  return sc_core::sc_time_stamp() + delay;
}

}  // namespace joinsim::memory
