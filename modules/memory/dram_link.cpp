#include "modules/memory/dram_link.h"

#include <algorithm>
#include <bit>

namespace joinsim::memory {

void DramLink::Config::declare(Parameters& parameters) {
  parameters.add("lines", lines, "lines", {1, 16},
                 "Width of the bus to the accelerator's own DRAM, in 64-byte lines per cycle. "
                 "Above 1, the evaluator may also issue its next burst while the last is in "
                 "flight");
  parameters.add("latency_ps", latency, "ps", {0, 1'000'000'000},
                 "Round-trip delay that the interconnect to the accelerator's own DRAM adds to "
                 "each transfer");
}

DramLink::Ends::Ends(unsigned most) : ring_(std::bit_ceil(most + 1)), mask_(ring_.size() - 1) {}

void DramLink::Ends::add(Picoseconds end) {
  std::size_t place = added_++;
  for (; added_ - place < ring_.size() && ring_[(place - 1) & mask_] > end; --place) {
    ring_[place & mask_] = ring_[(place - 1) & mask_];
  }
  ring_[place & mask_] = end;
}

DramLink::DramLink(Clock& clock, const BusMaster::Config& bus, const Config& config, Dram& dram,
                   bool isAlone)
    : clock_(clock),
      bus_(bus),
      config_(config),
      times_(clock),
      dram_(dram),
      isAlone_(isAlone),
      sendsTrains_(clock.timing() == Timing::fast && isAlone && config.isPlain() &&
                   dram.timing().spec().channels == 1 &&
                   bus.transferBytes >=
                       std::max<std::uint64_t>(dram.timing().spec().burstBytes, Beats::kBytes)) {}

Cycles DramLink::serve(Payload& payload, Cycles at) {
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
    const unsigned length = bus_.lengthAt(address, end - address);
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
DramLink::Span DramLink::send(const DramTiming::Access& transfer) {
  ++transfers_;
  lastBeatEnd_ = transfer.arrival + timeOnBus(transfer.bytes);
  DramTiming::Access queued = transfer;
  if (queueDepth_ < outstanding_) {
    queued.arrival = std::max(queued.arrival, ends_.belowFrom(queueDepth_));
  }
  const Picoseconds now = isAlone_ ? queued.arrival : times_.startOf(clock_.now());
  const Picoseconds end = dram_.timing().book(queued, now) + config_.latency;
  ends_.add(end);
  freeAt_ = std::max({lastBeatEnd_, queued.arrival, ends_.belowFrom(outstanding_)});
  return {end, end};
}

// A train is a series of full-size transfers that can follow each other on the bus without a pause.
unsigned DramLink::trainLength(unsigned transferBytes, std::uint64_t bytesLeft) const {
  if (!sendsTrains_ || transferBytes != bus_.transferBytes) return 1;
  const unsigned limit = std::min(outstanding_, queueDepth_);
  auto transfers = static_cast<unsigned>(
      std::min<std::uint64_t>(bytesLeft >> std::countr_zero(transferBytes), limit));
  while (transfers > 1 && ends_.belowFrom(limit - transfers + 1) > freeAt_) transfers /= 2;
  return transfers;
}

// The DRAM books a train as one access, but no burst can start before its own transfer has crossed
// the bus.
DramLink::Span DramLink::sendTrain(const DramTiming::Access& train, unsigned transfers) {
  transfers_ += transfers;
  const DramSpec& spec = dram_.timing().spec();
  const Picoseconds inDram = dram_.timing().timeOnDataBus(bus_.transferBytes);
  Picoseconds ofBursts = dram_.timing().book(train, train.arrival) - (transfers - 1) * inDram;
  Picoseconds ofTransfers = train.arrival + (train.isWrite ? spec.cwl : spec.cas) + inDram;
  Span span{std::max(ofBursts, ofTransfers), 0};
  for (unsigned left = transfers; left > 0;
       --left, ofBursts += inDram, ofTransfers += transferTime_) {
    ends_.add(span.last = std::max(ofBursts, ofTransfers));
  }
  lastBeatEnd_ = train.arrival + transfers * transferTime_;
  freeAt_ = std::max(lastBeatEnd_, ends_.belowFrom(outstanding_));
  return span;
}

Picoseconds DramLink::timeOnBus(std::uint64_t bytes) const {
  return times_.startOf(Cycles((bytes + Beats::kBytes - 1) / Beats::kBytes)) / config_.lines;
}

}  // namespace joinsim::memory
