#pragma once

#include <cstdint>
#include <vector>

#include "tlm_sockets/sockets.h"

namespace joinsim::memory {

/// The contents of a simulated memory. Only the parts that have been written are allocated, and the
/// rest reads as zero.
class Storage {
 public:
  explicit Storage(std::uint64_t bytes) : bytes_(bytes) {}

  std::uint64_t size() const { return bytes_; }

  /// Carries out a read or a write that lies within the memory, with any byte enables.
  void transfer(Payload& payload);
  /// As transfer(), but a read that asks for a Loan gets a pointer in place of a copy, if its bytes
  /// are contiguous here.
  void transferOrLend(Payload& payload);
  /// Debug transport: as much of the payload as lies within the memory.
  unsigned debug(Payload& payload);

 private:
  static constexpr std::size_t kChunkBytes = 1 << 18;

  void copy(tlm::tlm_command command, std::uint64_t address, std::span<unsigned char> data);

  std::uint64_t bytes_;
  std::vector<std::vector<unsigned char>> chunks_;
};

}  // namespace joinsim::memory
