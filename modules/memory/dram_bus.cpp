#include "modules/memory/dram_bus.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace joinsim::memory {

DramBus::Ends::Ends(unsigned most) : ring_(std::bit_ceil(most + 1)), mask_(ring_.size() - 1) {}

void DramBus::Ends::add(Picoseconds end) {
  std::size_t place = added_++;
  for (; added_ - place < ring_.size() && ring_[(place - 1) & mask_] > end; --place) {
    ring_[place & mask_] = ring_[(place - 1) & mask_];
  }
  ring_[place & mask_] = end;
}

DramBus::Port::Port(DramBus& bus, unsigned index)
    : in(numbered("port", index).c_str(), bus.clock_,
         {.request = [&bus, index](Payload& payload, Cycles at) { bus.take(index, payload, at); },
          .debug = [&bus](Payload& payload) { return bus.dram_.debug(payload); }}),
      respond(bus.clock_, Phase::update, [this, &bus] { in.respond(bus.clock_.now()); }) {}

DramBus::DramBus(const sc_core::sc_module_name& name, Clock& clock, const BusMaster::Config& config,
                 unsigned ports, Dram& dram)
    : Block(name),
      clock_(clock),
      config_(config),
      times_(clock),
      dram_(dram),
      sendsTrains_(clock.timing() == Timing::fast && dram.timing().spec().channels == 1 &&
                   config.transferBytes >=
                       std::max<std::uint64_t>(dram.timing().spec().burstBytes, Beats::kBytes)),
      turns_(ports, grant_),
      ends_(config.outstanding) {
  for (unsigned port = 0; port < ports; ++port) {
    ports_.push_back(std::make_unique<Port>(*this, port));
  }
}

// Fast timing does not wait to see whether another port asks for the same cycle.
void DramBus::take(unsigned port, Payload& payload, Cycles at) {
  if (!admit(payload, ~std::uint64_t{0}) || payload.get_data_length() == 0) {
    ports_[port]->in.respond(at);
  } else if (at <= clock_.now() + 1_cy && clock_.timing() == Timing::fast &&
             !turns_.hasRequests()) {
    ports_[port]->in.respond(serve(payload, at));
  } else {
    ports_[port]->waitsForBus = true;
    turns_.request(port, at);
  }
}

void DramBus::grant() {
  if (!turns_.hasRequests() || !grant_.reached(times_.cycleAt(freeAt_))) return;
  const auto port = turns_.grant();
  if (!port) return;
  Port& granted = *ports_[*port];
  granted.waitsForBus = false;
  const Cycles end = serve(granted.in.payload(), clock_.now());
  turns_.occupyUntil(times_.cycleAt(freeAt_));
  if (clock_.timing() == Timing::fast) return granted.in.respond(end);
  granted.respond.wakeAt(end);
}

// Returns the cycle in which the access has ended.
Cycles DramBus::serve(Payload& payload, Cycles at) {
  const std::uint64_t first = payload.get_address();
  const std::uint64_t end = first + payload.get_data_length();
  if (!dram_.admits(payload)) {
    if (!payload.is_response_ok()) payload.set_address(std::max(first, dram_.storage().size()));
    return at + 1_cy;
  }
  dram_.storage().transferOrLend(payload);
  auto* beats = payload.get_extension<Beats>();
  freeAt_ = std::max(freeAt_, times_.startOf(at));
  Picoseconds lastEnd = 0;
  Picoseconds lineEnd = 0;
  std::uint64_t line = 0;
  for (std::uint64_t address = first; address < end;) {
    const unsigned length = config_.lengthAt(address, end - address);
    const unsigned transfers = trainLength(length, end - address);
    const unsigned bytes = length * transfers;
    const DramTiming::Access access{address, bytes, payload.is_write(), freeAt_};
    const auto [firstEnded, ended] = transfers > 1 ? sendTrain(access, transfers) : send(access);
    lastEnd = std::max(lastEnd, ended);
    address += bytes;
    if (beats == nullptr) continue;
    const std::uint64_t linesDone = (address - first) / Beats::kBytes;
    if (line == 0 && linesDone > 0) {
      beats->tell(line++, times_.cycleFrom(std::max(lineEnd, firstEnded)));
    }
    lineEnd = std::max(lineEnd, ended);
    for (; line < linesDone; ++line) {
      if (beats->tracks(line)) beats->tell(line, times_.cycleFrom(lineEnd));
    }
    if ((address - first) % Beats::kBytes == 0) lineEnd = 0;
  }
  return times_.cycleFrom(std::max(lastEnd, lastBeatEnd_));
}

// The transfer goes out at its arrival, and waits until the controller's queue has room.
DramBus::Span DramBus::send(const DramTiming::Access& transfer) {
  ++transferCount_;
  lastBeatEnd_ = transfer.arrival + timeOnBus(transfer.bytes);
  DramTiming::Access queued = transfer;
  if (dram_.queueDepth() < config_.outstanding) {
    queued.arrival = std::max(queued.arrival, ends_.belowFrom(dram_.queueDepth()));
  }
  const Picoseconds end = dram_.timing().book(queued, queued.arrival);
  ends_.add(end);
  freeAt_ = std::max({lastBeatEnd_, queued.arrival, ends_.belowFrom(config_.outstanding)});
  return {end, end};
}

// A train is a run of whole transfers that can follow each other on the bus without a pause.
unsigned DramBus::trainLength(unsigned transferBytes, std::uint64_t bytesLeft) const {
  if (!sendsTrains_ || transferBytes != config_.transferBytes) return 1;
  const unsigned limit = std::min(config_.outstanding, dram_.queueDepth());
  auto transfers = static_cast<unsigned>(
      std::min<std::uint64_t>(bytesLeft >> std::countr_zero(transferBytes), limit));
  while (transfers > 1 && ends_.belowFrom(limit - transfers + 1) > freeAt_) transfers /= 2;
  return transfers;
}

// The DRAM takes a train as one access, but no burst can come before its own transfer has.
DramBus::Span DramBus::sendTrain(const DramTiming::Access& train, unsigned transfers) {
  transferCount_ += transfers;
  const DramSpec& spec = dram_.timing().spec();
  const Picoseconds inDram = dram_.timing().timeOnDataBus(config_.transferBytes);
  Picoseconds ofBursts = dram_.timing().book(train, train.arrival) - (transfers - 1) * inDram;
  Picoseconds ofTransfers = train.arrival + (train.isWrite ? spec.cwl : spec.cas) + inDram;
  Span span{std::max(ofBursts, ofTransfers), 0};
  for (unsigned left = transfers; left > 0;
       --left, ofBursts += inDram, ofTransfers += transferTime_) {
    ends_.add(span.last = std::max(ofBursts, ofTransfers));
  }
  lastBeatEnd_ = train.arrival + transfers * transferTime_;
  freeAt_ = std::max(lastBeatEnd_, ends_.belowFrom(config_.outstanding));
  return span;
}

Picoseconds DramBus::timeOnBus(std::uint64_t bytes) const {
  return times_.startOf(Cycles((bytes + Beats::kBytes - 1) / Beats::kBytes));
}

void DramBus::cancel(unsigned port) {
  if (!std::exchange(ports_[port]->waitsForBus, false)) return;
  turns_.withdraw(port);
  ports_[port]->in.payload().set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
  clock_.catchUp();
  ports_[port]->in.respond(clock_.now());
}

}  // namespace joinsim::memory
