#include "modules/leapfrog/rtl/rtl_join.h"

#include <Vjoin_pins.h>
#include <algorithm>
#include <bit>

namespace joinsim::leapfrog {

RtlJoin::Reader::Reader(const char* name, Clock& clock)
    : port(name, clock, {[this](Cycles at) {
             requireSuccess(payload, port.socket);
             arrival = std::max(at, sentAt + 1_cy);
           }}) {}

RtlJoin::RtlJoin(const sc_core::sc_module_name& name, Clock& clock, unsigned iterators)
    : Intersector(name),
      clock_(clock),
      readers_(makeNumbered<Reader>("memory", iterators, clock)),
      tick_(clock, Phase::request, [this] { tick(); }) {
  if (iterators > mostIterators()) {
    SC_REPORT_ERROR("joinsim/leapfrog", "the RTL has too few iterators");
  }
  rtl_->lfj = rtl_->unstall = rtl_->restore = 0;
  for (unsigned index = 0; index < mostIterators(); ++index) rtl_->read_valid[index] = 0;
  strobe(rtl_->rst);
}

RtlJoin::~RtlJoin() = default;

unsigned RtlJoin::mostIterators() {
  return sizeof(Vjoin_pins::slice) / sizeof(std::uint32_t);
}

NodeAddress RtlJoin::childStart(unsigned iterator) const {
  return NodeAddress(rtl_->child_start[iterator]);
}

void RtlJoin::clockEdge() {
  for (const std::uint8_t level : {std::uint8_t{0}, std::uint8_t{1}}) {
    rtl_->clk = level;
    if (!rtl_.evaluate()) SC_REPORT_ERROR("joinsim/rtl", "an assertion of the RTL has failed");
  }
  ++clocked_;
}

void RtlJoin::strobe(std::uint8_t& pin) {
  pin = 1;
  clockEdge();
  pin = 0;
}

void RtlJoin::lfj(std::span<const NodeAddress> slices, KeyRange range, Cycles at) {
  requireIterators(slices.size(), readers_.size());
  rtl_->count = static_cast<std::uint32_t>(slices.size());
  rtl_->lowest = range.lowest;
  rtl_->highest = range.highest;
  for (std::size_t index = 0; index < slices.size(); ++index) {
    rtl_->slice[index] = slices[index].index();
  }
  strobe(rtl_->lfj);
  tick_.wakeAt(at);
}

void RtlJoin::unstall(Cycles at) {
  strobe(rtl_->unstall);
  tick_.wakeAt(at);
}

void RtlJoin::restore(const JoinSnapshot& snapshot, Cycles at) {
  rtl_->count = static_cast<std::uint32_t>(snapshot.iterators.size());
  rtl_->lowest = 0;
  rtl_->highest = snapshot.highest;
  rtl_->restore_pointer = static_cast<std::uint8_t>(snapshot.pointer);
  rtl_->restore_value = snapshot.iterators.front().node.value;
  for (std::size_t index = 0; index < snapshot.iterators.size(); ++index) {
    const auto& [position, last, node] = snapshot.iterators[index];
    rtl_->restore_cursor[index] = std::uint64_t{last.index()} << 32 | position.index();
  }
  strobe(rtl_->restore);
  unstall(at);
}

void RtlJoin::save(JoinSnapshot& snapshot) const {
  snapshot.pointer = rtl_->pointer;
  snapshot.highest = rtl_->highest;
  snapshot.iterators.clear();
  for (unsigned index = 0; index < rtl_->count; ++index) {
    const std::uint64_t cursor = rtl_->cursor[index];
    snapshot.iterators.push_back({NodeAddress(static_cast<std::uint32_t>(cursor)),
                                  NodeAddress(static_cast<std::uint32_t>(cursor >> 32)),
                                  {rtl_->value, childStart(index)}});
  }
}

void RtlJoin::tick() {
  const Cycles now = clock_.now();
  if (rtl_->response != 0) {
    return rtl_->matched != 0 ? respondWithMatch(rtl_->value, now) : respondWithEnd(now);
  }
  // The rounds of the join do not show on its pins, so it counts as waiting while any read does.
  MemoryWait waited;
  for (unsigned index = 0; index < readers_.size(); ++index) serve(index, waited);
  addMemoryWait(waited);
  clockEdge();
  tick_.wakeAt(now + 1_cy);
}

void RtlJoin::serve(unsigned index, MemoryWait& waited) {
  const Cycles now = clock_.now();
  Reader& reader = *readers_[index];
  rtl_->read_valid[index] = reader.arrival <= now ? 1 : 0;
  if (reader.arrival <= now) {
    rtl_->first[index] = std::bit_cast<std::uint64_t>(reader.nodes[0]);
    rtl_->second[index] = std::bit_cast<std::uint64_t>(reader.nodes[1]);
    const Cycles from = std::max(reader.sentAt, missesCountedUntil_);
    missesCountedUntil_ = std::max(from, reader.sentAt + reader.missStall.cycles);
    waited.onMisses += missesCountedUntil_ - from;
    reader.sentAt = reader.arrival = Cycles::never();
  } else if (rtl_->read[index] != 0) {
    waited.total = 1_cy;
    if (reader.sentAt != Cycles::never()) return;
    reader.sentAt = now;
    reader.missStall.cycles = 0_cy;
    const NodeAddress address(rtl_->read_address[index]);
    reader.port.send(prepareNodeRead(reader.payload, address, reader.nodes), now);
  }
}

}  // namespace joinsim::leapfrog
