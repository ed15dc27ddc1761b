#include "modules/memory/bus_master.h"

#include <algorithm>
#include <utility>

#include "modules/memory/blocking_bus_master.h"
#include "modules/memory/pipelined_bus_master.h"

namespace joinsim::memory {

void BusMaster::Config::declare(Parameters& parameters) {
  parameters.add("transfer_bytes", transferBytes, "bytes", {4, 65'536, true},
                 "Largest transaction on the bus to DRAM or external memory. A longer access is "
                 "split into several");
  parameters.add("outstanding", outstanding, "transfers", {1, 4096},
                 "Transactions that may be in flight at once on the bus to DRAM or external "
                 "memory");
  parameters.addSwitch("dmi", dmi,
                       "With on, fast timing accesses external memory through TLM's direct memory "
                       "interface (DMI) wherever the memory grants it");
  parameters.addChoice("transport", transport, {"auto", "blocking", "non_blocking"},
                       "TLM calls on the memory bus: blocking is b_transport, non_blocking is "
                       "nb_transport, and auto is blocking in fast timing and otherwise "
                       "non_blocking unless the bus refuses the first call. To the accelerator's "
                       "own DRAM, auto gives the cycles of non_blocking with fewer calls");
}

std::unique_ptr<BusMaster> BusMaster::make(const char* name, Clock& clock, const Config& config,
                                           unsigned ports) {
  if (clock.timing() == Timing::fast && config.transport != Transport::nonBlocking) {
    return std::make_unique<BlockingBusMaster>(name, clock, config, ports);
  }
  return std::make_unique<PipelinedBusMaster>(name, clock, config, ports);
}

BusMaster::Access::Access(BusMaster& master, unsigned index)
    : port(numbered("port", index).c_str(), master.clock_,
           {.request = [&master, index](Payload& payload,
                                        Cycles at) { master.take(index, payload, at); },
            .debug = [&master](Payload& payload) { return master.debug(payload); }}) {}

BusMaster::BusMaster(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                     unsigned ports)
    : Block(name), clock_(clock), config_(config) {
  socket.bind(*this);
  for (unsigned port = 0; port < ports; ++port) {
    accesses_.push_back(std::make_unique<Access>(*this, port));
  }
}

void BusMaster::take(unsigned port, Payload& payload, Cycles at) {
  Access& access = *accesses_[port];
  if (!admit(payload, ~std::uint64_t{0}) || payload.get_data_length() == 0) {
    return access.port.respond(at);
  }
  access.unsentBytes = payload.get_data_length();
  access.startsAt = access.lastBeatEnd = access.lastEnd = clock_.durationOf(at);
  access.beats = payload.get_extension<Beats>();
  if (access.beats != nullptr) {
    access.endedBytes.assign(payload.get_data_length() / Beats::kBytes, 0);
  }
  begin(port, clock_.delayTo(at));
  clock_.expectKernelActivity();
}

BusMaster::Transfer& BusMaster::nextTransfer(Access& access) {
  if (spareTransfers_.empty()) {
    spareTransfers_.push_back(&transfers_.emplace_back(static_cast<tlm_mm_interface*>(this)));
  }
  Transfer& transfer = *spareTransfers_.back();
  spareTransfers_.pop_back();
  transfer.acquire();
  transfer.access = &access;

  const Payload& whole = access.port.payload();
  const std::uint64_t offset = whole.get_data_length() - access.unsentBytes;
  const unsigned length = config_.lengthAt(whole.get_address() + offset, access.unsentBytes);
  preparePayload(transfer, whole.get_command(), whole.get_address() + offset,
                 std::span(whole.get_data_ptr() + offset, length));
  transfer.address = transfer.get_address();
  transfer.offset = offset;
  transfer.bytes = length;
  access.unsentBytes -= length;
  ++access.inFlight;
  ++transferCount_;
  return transfer;
}

void BusMaster::complete(Transfer& transfer, const sc_core::sc_time& at) {
  Access& access = *transfer.access;
  Payload& whole = access.port.payload();
  if (!transfer.is_response_ok() && whole.is_response_ok()) {
    whole.set_address(transfer.address);
    whole.set_response_status(transfer.get_response_status());
    access.unsentBytes = 0;
  }
  if (access.beats != nullptr && whole.is_response_ok()) noteBeats(transfer, at);
  transfer.release();
  access.lastEnd = std::max(access.lastEnd, at);
  --access.inFlight;
  respondIfEnded(access);
}

void BusMaster::noteBeats(const Transfer& transfer, const sc_core::sc_time& at) {
  Access& access = *transfer.access;
  const std::uint64_t end = transfer.offset + transfer.bytes;
  for (std::uint64_t from = transfer.offset; from < end;) {
    const std::uint64_t beat = from / Beats::kBytes;
    const std::uint64_t to = std::min(end, (beat + 1) * Beats::kBytes);
    access.endedBytes[beat] += static_cast<unsigned>(to - std::exchange(from, to));
    if (access.endedBytes[beat] == Beats::kBytes) access.beats->tell(beat, clock_.cyclesIn(at));
  }
}

void BusMaster::cancel(unsigned port) {
  Access& access = *accesses_[port];
  if (std::exchange(access.unsentBytes, 0) == 0) return;
  access.port.payload().set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
  respondIfEnded(access);
}

void BusMaster::respondIfEnded(Access& access) {
  if (access.inFlight > 0 || access.unsentBytes > 0) return;
  clock_.catchUp();
  access.port.respond(
      std::max(clock_.cyclesIn(std::max(access.lastEnd, access.lastBeatEnd)), clock_.now()));
}

void BusMaster::free(Payload* payload) {
  payload->reset();
  spareTransfers_.push_back(static_cast<Transfer*>(payload));
}

// Splits the access as timed transfers are split, since a target may decode only the first address
// of each transaction.
unsigned BusMaster::debug(Payload& payload) {
  Payload piece;
  unsigned done = 0;
  while (done < payload.get_data_length()) {
    const std::uint64_t address = payload.get_address() + done;
    const unsigned length = config_.lengthAt(address, payload.get_data_length() - done);
    preparePayload(piece, payload.get_command(), address,
                   std::span(payload.get_data_ptr() + done, length));
    const unsigned moved = socket->transport_dbg(piece);
    if (moved == 0) break;
    done += moved;
  }
  return done;
}

std::string BusMaster::waitingFor() const {
  const bool isWaiting =
      std::ranges::any_of(accesses_, [](const auto& access) { return access->inFlight > 0; });
  return isWaiting ? "a response from the bus" : "";
}

}  // namespace joinsim::memory
