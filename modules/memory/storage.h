#pragma once

#include <cstdint>
#include <vector>

#include "tlm_sockets/sockets.h"

namespace joinsim::memory {

/// The contents of a memory. It takes host memory only where it has been written, and reads as
/// zero elsewhere.
class Storage {
 public:
  explicit Storage(std::uint64_t bytes) : bytes_(bytes) {}

  std::uint64_t size() const { return bytes_; }

  /// Carries out a read or a write that lies within the memory, with any byte enables.
  void transfer(Payload& payload);
  /// The same, but a read that wants a Loan gets one if its bytes lie together.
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
