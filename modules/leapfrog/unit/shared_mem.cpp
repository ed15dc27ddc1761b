#include "modules/leapfrog/unit/shared_mem.h"

#include <algorithm>
#include <cstring>

#include "modules/leapfrog/core/page_directory.h"

namespace joinsim::leapfrog {

void SharedMem::Config::declare(Parameters& parameters) {
  parameters.add("read_cycles", read, kAtLeastOneCycle,
                 "Read latency of a unit's BRAM (SharedMem), from winning the read port to the "
                 "data. Reads are pipelined");
  parameters.add("line_write_cycles", lineWrite, kAtLeastOneCycle,
                 "Cycles that a unit's BRAM (SharedMem) takes to write one 512-bit line of a page");
  parameters.add("banks", banks, "banks", {1, 64, true},
                 "Banks of a unit's BRAM (SharedMem), which holds its cached pages. Each bank has "
                 "its own read port");
  parameters.add("crossbar_cycles", crossbar, kAnyLatency,
                 "Cycles that the crossbar adds to each read of a unit's BRAM (SharedMem), when "
                 "it has more than one bank");
}

SharedMem::SharedMem(const sc_core::sc_module_name& name, Clock& clock, const Config& config,
                     unsigned readers, std::size_t nodes)
    : Block(name),
      clock_(clock),
      config_(config),
      nodes_(nodes),
      writer_("writer", clock, {[this](Payload& payload, Cycles at) { write(payload, at); }}),
      readPorts_(std::max(clock.quantum() * 2, Cycles(readers)), config.banks) {
  for (unsigned reader = 0; reader < readers; ++reader) {
    readers_.push_back(std::make_unique<TargetPort>(
        numbered("reader", reader).c_str(), clock,
        TargetPort::Handlers{
            .request = [this, reader](Payload& payload,
                                      Cycles at) { readers_[reader]->respond(read(payload, at)); },
            .direct = [this](Payload& payload, auto& dmi) { return grantDirect(payload, dmi); }}));
  }
}

std::span<unsigned char> SharedMem::bytes() {
  return {reinterpret_cast<unsigned char*>(nodes_.data()), nodes_.size() * kNodeBytes};
}

bool SharedMem::admitRead(Payload& payload, std::uint64_t bytes) {
  if (!payload.is_read()) {
    payload.set_response_status(tlm::TLM_COMMAND_ERROR_RESPONSE);
  } else if (linesSpanned(payload.get_address(), payload.get_data_length()) > 1) {
    payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
  } else {
    return admit(payload, bytes);
  }
  return false;
}

Cycles SharedMem::read(Payload& payload, Cycles at) {
  if (!admitRead(payload, bytes().size())) return at;
  std::memcpy(payload.get_data_ptr(), &bytes()[payload.get_address()], payload.get_data_length());
  at = readPorts_.book(at, payload.get_address() / kLineBytes & (config_.banks - 1));
  reading_.hold(at, at + 1_cy, true);
  return at + config_.readLatency();
}

bool SharedMem::grantDirect(Payload& payload, tlm::tlm_dmi& dmi) {
  dmi.allow_read();
  dmi.set_dmi_ptr(bytes().data());
  dmi.set_start_address(0);
  dmi.set_end_address(bytes().size() - 1);
  dmi.set_read_latency(clock_.durationOf(config_.readLatency()));
  if (auto* offer = payload.get_extension<DirectReads>()) {
    offer->ports = {&readPorts_, config_.banks - 1, 0_cy, config_.readLatency()};
  }
  return true;
}

void SharedMem::write(Payload& payload, Cycles at) {
  if (!payload.is_write()) {
    payload.set_response_status(tlm::TLM_COMMAND_ERROR_RESPONSE);
  } else if ((payload.get_address() | payload.get_data_length()) % kLineBytes != 0) {
    payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
  } else if (admit(payload, bytes().size())) {
    if (const auto* loan = payload.get_extension<Loan>();
        loan == nullptr || loan->data == nullptr) {
      std::copy_n(payload.get_data_ptr(), payload.get_data_length(),
                  &bytes()[payload.get_address()]);
    }
    const unsigned lines = payload.get_data_length() / kLineBytes;
    lineWrites_ += lines;
    auto* beats = payload.get_extension<Beats>();
    const Cycles start = std::max(beats != nullptr ? beats->at.front() : at, writePortFreeAt_);
    if (beats == nullptr) {
      writePortFreeAt_ = start + config_.lineWrite * lines;
    } else {
      beats->passThrough(config_.lineWrite, writePortFreeAt_);
      writePortFreeAt_ = beats->at.back();
    }
    writing_.hold(start, writePortFreeAt_, true);
    at = std::max(at, writePortFreeAt_);
  }
  writer_.respond(at);
}

}  // namespace joinsim::leapfrog
