#include "platform/engines/leapfrog/call_server.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace joinsim::leapfrog {

CallServer::CallServer(const sc_core::sc_module_name& name, const HostCallPort::Config& config)
    : sc_module(name),
      oneWay_(config.roundTripNs / 2.0, sc_core::SC_NS),
      service_(config.serviceNs, sc_core::SC_NS) {
  socket.register_b_transport(this, &CallServer::transport);
}

void CallServer::serve(std::shared_ptr<Dictionary> dictionary) {
  functions_.reset();
  dictionary_ = std::move(dictionary);
  if (dictionary_) functions_.emplace(*dictionary_);
  refusal_.clear();
}

// A bus may have cut a call into pieces, so only the first piece in each direction is charged the
// time.
void CallServer::transport(Payload& payload, sc_core::sc_time& delay) {
  constexpr std::uint64_t kMostSlots = 256;
  const std::uint64_t offset = payload.get_address() % sizeof(Words);
  const std::uint64_t slot = payload.get_address() / sizeof(Words);
  if (!admit(payload, std::min(slot + 1, kMostSlots) * sizeof(Words))) return;
  Words& words = slots_[slot];
  if (offset == 0 && payload.is_read()) {
    if (!answer(words)) return payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
    freeAt_ = std::max(freeAt_, sc_core::sc_time_stamp() + delay) + service_;
    delay = freeAt_ - sc_core::sc_time_stamp();
  }
  if (offset == 0) delay += oneWay_;
  unsigned char* bytes = reinterpret_cast<unsigned char*>(words.data()) + offset;
  if (payload.is_write()) std::copy_n(payload.get_data_ptr(), payload.get_data_length(), bytes);
  if (payload.is_read()) std::copy_n(bytes, payload.get_data_length(), payload.get_data_ptr());
}

bool CallServer::answer(Words& words) {
  const std::span<const Value> arguments = std::span(words).subspan(3);
  if (!functions_ || words[0] > arguments.size()) return false;
  const HostFunction function{static_cast<HostFunction::Kind>(words[1]), words[2]};
  try {
    words[0] = functions_->call(function, arguments.first(words[0]), results_) ? 1 : 0;
  } catch (const HostLimit& limit) {
    refusal_ = limit.what();
    return false;
  } catch (const std::out_of_range&) {
    return false;
  }
  std::ranges::copy(results_, words.begin() + 1);
  return true;
}

}  // namespace joinsim::leapfrog
