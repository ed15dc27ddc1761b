#include "modules/memory/dram_bus.h"

#include <algorithm>
#include <utility>

namespace joinsim::memory {

DramBus::Port::Port(DramBus& bus, unsigned index)
    : in(numbered("port", index).c_str(), bus.clock_,
         {.request = [&bus, index](Payload& payload, Cycles at) { bus.take(index, payload, at); },
          .debug = [&bus](Payload& payload) { return bus.dram_.debug(payload); }}),
      respond(bus.clock_, Phase::update, [this, &bus] { in.respond(bus.clock_.now()); }) {}

DramBus::DramBus(const sc_core::sc_module_name& name, Clock& clock, const BusMaster::Config& config,
                 const DramLink::Config& common, const Ports& ports, Dram& dram)
    : Block(name),
      clock_(clock),
      dram_(dram),
      common_(clock, config, common, dram, ports.privateLinks == 0 && !ports.hasGuests),
      turns_(ports.all, grant_) {
  for (unsigned link = 0; link < ports.privateLinks; ++link) {
    privateLinks_.push_back(std::make_unique<DramLink>(
        clock, config, DramLink::Config{.latency = common.latency}, dram, false));
  }
  for (unsigned index = 0; index < ports.all; ++index) {
    Port& port = *ports_.emplace_back(std::make_unique<Port>(*this, index));
    const bool isStream = index < ports.streams;
    port.isAnsweredAtOnce = clock.timing() == Timing::fast || (!isStream && common.lines > 1);
    if (isStream && ports.privateLinks > 0) {
      port.privateLink = privateLinks_[index / (ports.streams / ports.privateLinks)].get();
    }
  }
}

// Fast timing does not wait to see whether another port asks for the same cycle.
void DramBus::take(unsigned index, Payload& payload, Cycles at) {
  Port& port = *ports_[index];
  const bool isFast = clock_.timing() == Timing::fast;
  if (!admit(payload, ~std::uint64_t{0}) || payload.get_data_length() == 0) {
    port.in.respond(at);
  } else if (isFast && port.privateLink != nullptr) {
    port.in.respond(port.privateLink->serve(payload, at));
  } else if (isFast && at <= clock_.now() + 1_cy && !turns_.hasRequests()) {
    port.in.respond(common_.serve(payload, at));
  } else if (port.privateLink != nullptr) {
    port.waitsForLink = true;
    const Request request{at, index};
    requests_.insert(std::ranges::upper_bound(requests_, request), request);
    grant_.wakeAt(at);
  } else {
    port.waitsForLink = true;
    turns_.request(index, at);
  }
}

// One process serves all links, so that the DRAM meets their accesses in a fixed order.
void DramBus::grant() {
  auto due = requests_.begin();
  for (; due != requests_.end() && grant_.reached(due->at); ++due) {
    serve(*ports_[due->port], *ports_[due->port]->privateLink);
  }
  requests_.erase(requests_.begin(), due);

  if (!turns_.hasRequests() || !grant_.reached(common_.freeAt())) return;
  if (const auto port = turns_.grant()) serve(*ports_[*port], common_);
}

void DramBus::serve(Port& port, DramLink& link) {
  port.waitsForLink = false;
  const Cycles end = link.serve(port.in.payload(), clock_.now());
  if (&link == &common_) turns_.occupyUntil(link.freeAt());
  if (port.isAnsweredAtOnce) return port.in.respond(end);
  port.respond.wakeAt(end);
}

void DramBus::cancel(unsigned port) {
  if (!std::exchange(ports_[port]->waitsForLink, false)) return;
  turns_.withdraw(port);
  std::erase_if(requests_, [port](const Request& request) { return request.port == port; });
  ports_[port]->in.payload().set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
  clock_.catchUp();
  ports_[port]->in.respond(clock_.now());
}

std::uint64_t DramBus::transfers() const {
  std::uint64_t count = common_.transfers();
  for (const auto& link : privateLinks_) count += link->transfers();
  return count;
}

}  // namespace joinsim::memory
