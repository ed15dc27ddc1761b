#include "modules/leapfrog/arbiter/page_mem.h"

#include <algorithm>

#include "tlm_sockets/extensions.h"

namespace joinsim::leapfrog {

void PageMem::Config::declare(Parameters& parameters) {
  parameters.add("read_cycles", read, kAtLeastOneCycle,
                 "Cycles from a read of global memory to its first 512-bit line, when global "
                 "memory is BRAM");
  parameters.add("line_cycles", line, kAtLeastOneCycle,
                 "Cycles between consecutive 512-bit lines of a read of global memory, when it is "
                 "BRAM");
  parameters.add("write_cycles", write, kAtLeastOneCycle,
                 "Cycles to write one 512-bit line to global memory, when it is BRAM");
}

PageMem::PageMem(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                 const Sizes& sizes)
    : PageMemBase(name),
      clock_(clock),
      config_(config),
      storage_(sizes.bytes),
      portABanks_(sizes.streams) {
  for (unsigned index = 0; index < sizes.streams; ++index) {
    portA_.push_back(std::make_unique<TargetPort>(
        numbered("port_a", index).c_str(), clock,
        TargetPort::Handlers{
            .request = [this, index](Payload& payload,
                                     Cycles at) { portA_[index]->respond(stream(payload, at)); },
            .debug = [this](Payload& payload) { return storage_.debug(payload); }}));
  }
  for (unsigned client = 0; client < sizes.portBClients; ++client) {
    portB_.push_back(std::make_unique<TargetPort>(
        numbered("port_b", client).c_str(), clock,
        TargetPort::Handlers{
            .request = [this, client](Payload& payload,
                                      Cycles at) { portB_[client]->respond(access(payload, at)); },
            .debug = [this](Payload& payload) { return storage_.debug(payload); }}));
  }
}

SerialResource& PageMem::bankOf(const Payload& page) {
  if (portABanks_.size() == 1) return portABanks_.front();
  return portABanks_[page.get_address() / std::max(page.get_data_length(), 1U) %
                     portABanks_.size()];
}

Cycles PageMem::stream(Payload& payload, Cycles at) {
  if (!payload.is_read()) {
    payload.set_response_status(tlm::TLM_COMMAND_ERROR_RESPONSE);
  } else if (admit(payload, storage_.size())) {
    storage_.transferOrLend(payload);
    const std::uint64_t lines = linesSpanned(payload.get_address(), payload.get_data_length());
    streamed_ += lines;
    SerialResource& bank = bankOf(payload);
    at = bank.book(at, config_.line * lines, clock_.now()) + config_.read;
    auto* beats = payload.get_extension<Beats>();
    if (beats == nullptr) return at + config_.line * lines;
    const Cycles apart = config_.line * beats->linesApart;
    for (std::size_t index = 0; index < beats->at.size(); ++index) {
      beats->at[index] = at + apart * index;
    }
  }
  return at;
}

Cycles PageMem::access(Payload& payload, Cycles at) {
  if (admit(payload, storage_.size()) && payload.get_data_length() > 0) {
    storage_.transfer(payload);
    Cycles duration;
    if (payload.is_write()) {
      duration = writeTime(payload.get_address(), payload.get_data_length());
    } else if (payload.is_read()) {
      const std::uint64_t lines = linesSpanned(payload.get_address(), payload.get_data_length());
      linesRead_ += lines;
      duration = config_.read + config_.line * (lines - 1);
    }
    const Cycles start = portBQueue_.book(at, duration, clock_.now());
    at = start + duration;
    portBCycles_ += duration;
    portBActivity_.hold(start, at, payload.is_write() ? 2 : 1);
  }
  return at;
}

Cycles PageMem::writeTime(std::uint64_t address, std::uint64_t bytes) {
  const std::uint64_t lines = linesSpanned(address, bytes);
  const unsigned raggedEnds =
      (address % kLineBytes != 0 ? 1U : 0U) + ((address + bytes) % kLineBytes != 0 ? 1U : 0U);
  const std::uint64_t partial = std::min<std::uint64_t>(raggedEnds, lines);
  linesWritten_ += lines;
  merged_ += partial;
  return config_.read * partial + config_.write * lines;
}

}  // namespace joinsim::leapfrog
