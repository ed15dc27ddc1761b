#include "modules/leapfrog/interface/host_call_port.h"

#include <algorithm>
#include <utility>

namespace joinsim::leapfrog {

void HostCallPort::Config::declare(Parameters& parameters) {
  parameters.add("in_flight", inFlight, "calls", {1, 256},
                 "Calls from PEs to the host CPU, for functions on strings and records, that may "
                 "be in flight at once");
  parameters.add("round_trip_ns", roundTripNs, "ns", {0, 1'000'000},
                 "Round-trip time of a PE's call to the host CPU, without the host's own work. "
                 "The default is an estimate for PCIe and a host that polls");
  parameters.add("service_ns", serviceNs, "ns", {0, 1'000'000},
                 "Time that the host CPU takes to serve one call from a PE; it serves one at a "
                 "time. The default is an estimate");
}

HostCallPort::HostCallPort(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                           Fault& fault)
    : Block(name), clock_(clock), fault_(fault) {
  while (slots_.size() < config.inFlight) {
    const auto index = static_cast<unsigned>(slots_.size());
    slots_.push_back(std::make_unique<Slot>(numbered("slot", index).c_str(), *this));
  }
}

void HostCallPort::send(Exchange& exchange) {
  ++sent_;
  const auto free = std::ranges::find(slots_, nullptr, &Slot::exchange);
  if (free == slots_.end()) {
    ++queued_;
    return waiting_.push_back(&exchange);
  }
  calls_.set(clock_.now(), ++inFlight_);
  (*free)->exchange = &exchange;
  clock_.notify((*free)->taken);
}

HostCallPort::Slot::Slot(const sc_core::sc_module_name& name, HostCallPort& port)
    : sc_module(name), port_(port), address_(port.slots_.size() * JOINSIM_CALL_SLOT_BYTES) {
  SC_THREAD(run);
  set_stack_size(8 << 20);  // the target may compile a regular expression on it
}

void HostCallPort::Slot::run() {
  Clock& clock = port_.clock_;
  while (true) {
    while (exchange == nullptr) wait(taken);
    clock.catchUp();
    const Cycles start = clock.now();
    const auto& [kind, detail] = exchange->function;
    words_ = {static_cast<Value>(exchange->arguments.size()), static_cast<Value>(kind), detail};
    words_.insert(words_.end(), exchange->arguments.begin(), exchange->arguments.end());
    port_.freeAt_ = std::max(port_.freeAt_, start) + Cycles(words_.size());
    sc_core::sc_time delay = clock.delayTo(port_.freeAt_);
    transfer(tlm::TLM_WRITE_COMMAND, delay);
    words_.resize(1 + exchange->results.size());
    transfer(tlm::TLM_READ_COMMAND, delay);
    clock.waitUntil(clock.cycleAfter(delay));
    port_.repliedAt_ = std::max(port_.repliedAt_, clock.now()) + Cycles(words_.size());
    clock.waitUntil(port_.repliedAt_);

    exchange->hasValue = !port_.fault_.isRaised() && words_.front() != 0;
    std::copy(words_.begin() + 1, words_.end(), exchange->results.begin());
    port_.busyCycles_ += clock.now() - start;
    std::exchange(exchange, nullptr)->onReply->wake();
    if (port_.waiting_.empty()) {
      port_.calls_.set(clock.now(), --port_.inFlight_);
    } else {
      exchange = port_.waiting_.front();
      port_.waiting_.pop_front();
    }
  }
}

void HostCallPort::Slot::transfer(tlm::tlm_command command, sc_core::sc_time& delay) {
  if (port_.fault_.isRaised()) return;
  ReusedPayload payload;
  port_.socket->b_transport(payload.prepare(command, address_, std::span(words_)), delay);
  if (payload.is_response_ok()) return;
  port_.clock_.catchUp();
  port_.fault_.raise(JOINSIM_ERROR_HOST_CALL, address_,
                     "a host call has failed with " + payload.get_response_string() +
                         "; the socket hostCalls needs a HostCallServer that serves this image");
}

}  // namespace joinsim::leapfrog
