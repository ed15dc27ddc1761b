#include "modules/memory/dmi_cache.h"

#include <algorithm>

namespace joinsim::memory {
namespace {

bool covers(const tlm::tlm_dmi& region, const Payload& transaction, std::uint64_t address) {
  return region.get_start_address() <= address &&
         address + transaction.get_data_length() - 1 <= region.get_end_address() &&
         (transaction.is_read() ? region.is_read_allowed() : region.is_write_allowed());
}

}  // namespace

const tlm::tlm_dmi* DmiCache::regionFor(const Payload& transaction) const {
  const auto found = std::ranges::find_if(grants_, [&](const tlm::tlm_dmi& region) {
    return covers(region, transaction, transaction.get_address());
  });
  return found != grants_.end() ? &*found : nullptr;
}

void DmiCache::request(tlm::tlm_fw_transport_if<>& target, const Payload& transaction,
                       std::uint64_t address) {
  const tlm::tlm_command command = transaction.get_command();
  if (std::ranges::any_of(refusals_, [&](const Refusal& refusal) {
        return refusal.command == command && refusal.first <= address && address <= refusal.last;
      })) {
    return;
  }
  Payload payload;
  preparePayload(payload, command, address,
                 std::span(transaction.get_data_ptr(), transaction.get_data_length()));
  tlm::tlm_dmi region;
  if (target.get_direct_mem_ptr(payload, region) && covers(region, transaction, address)) {
    grants_.push_back(region);
    return;
  }
  // A range that lacks the address was not translated back by the interconnect and means nothing,
  // so the refusal is taken to cover all addresses.
  if (address < region.get_start_address() || region.get_end_address() < address) region.init();
  refusals_.push_back({command, region.get_start_address(), region.get_end_address()});
}

void DmiCache::invalidate(std::uint64_t first, std::uint64_t last) {
  std::erase_if(grants_, [&](const tlm::tlm_dmi& region) {
    return region.get_start_address() <= last && first <= region.get_end_address();
  });
  std::erase_if(refusals_, [&](const Refusal& refusal) {
    return refusal.first <= last && first <= refusal.last;
  });
}

}  // namespace joinsim::memory
