#include "modules/memory/storage.h"

#include <algorithm>

#include "tlm_sockets/extensions.h"

namespace joinsim::memory {

void Storage::transfer(Payload& payload) {
  const std::span data(payload.get_data_ptr(), payload.get_data_length());
  const unsigned char* enables = payload.get_byte_enable_ptr();
  if (enables == nullptr) return copy(payload.get_command(), payload.get_address(), data);
  for (std::size_t byte = 0; byte < data.size(); ++byte) {
    if (isEnabled(payload, byte)) {
      copy(payload.get_command(), payload.get_address() + byte, data.subspan(byte, 1));
    }
  }
}

void Storage::transferOrLend(Payload& payload) {
  auto* loan = payload.get_extension<Loan>();
  const std::uint64_t chunk = payload.get_address() / kChunkBytes;
  const std::size_t offset = payload.get_address() % kChunkBytes;
  if (loan == nullptr || !loan->isWanted || !payload.is_read() || chunk >= chunks_.size() ||
      offset + payload.get_data_length() > chunks_[chunk].size()) {
    return transfer(payload);
  }
  loan->data = &chunks_[chunk][offset];
  // A small page is about to be read, and is seldom in the simulating CPU's cache.
  constexpr std::size_t kMostPrefetched = 512;
  constexpr std::size_t kHostLine = 64;
  if (payload.get_data_length() > kMostPrefetched) return;
  for (std::size_t byte = 0; byte <= payload.get_data_length(); byte += kHostLine) {
    __builtin_prefetch(loan->data + byte);
  }
}

unsigned Storage::debug(Payload& payload) {
  const std::uint64_t room = bytes_ - std::min<std::uint64_t>(payload.get_address(), bytes_);
  const auto length =
      static_cast<unsigned>(std::min<std::uint64_t>(payload.get_data_length(), room));
  copy(payload.get_command(), payload.get_address(), {payload.get_data_ptr(), length});
  return length;
}

void Storage::copy(tlm::tlm_command command, std::uint64_t address, std::span<unsigned char> data) {
  while (!data.empty() && command != tlm::TLM_IGNORE_COMMAND) {
    if (address / kChunkBytes >= chunks_.size()) chunks_.resize(address / kChunkBytes + 1);
    std::vector<unsigned char>& chunk = chunks_[address / kChunkBytes];
    const std::size_t offset = address % kChunkBytes;
    const auto piece = data.first(std::min(data.size(), kChunkBytes - offset));
    if (command == tlm::TLM_WRITE_COMMAND) {
      chunk.resize(kChunkBytes);
      std::ranges::copy(piece, &chunk[offset]);
    } else if (chunk.empty()) {
      std::ranges::fill(piece, 0);
    } else {
      std::copy_n(&chunk[offset], piece.size(), piece.data());
    }
    address += piece.size();
    data = data.subspan(piece.size());
  }
}

}  // namespace joinsim::memory
