#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "tlm_sockets/sockets.h"

namespace joinsim {

/// A bank of 64-bit little-endian registers. An access may cover any part of them, with any byte
/// enables.
class RegisterBank {
 public:
  using Read = std::function<std::uint64_t()>;
  using Write = std::function<void(std::uint64_t)>;

  void addReadOnly(std::uint64_t offset, Read read) {
    registers_[offset] = {std::move(read), {}, false};
  }
  /// Bytes that a write leaves out keep their value.
  void addReadWrite(std::uint64_t offset, Read read, Write write) {
    registers_[offset] = {std::move(read), std::move(write), false};
  }
  void addPlain(std::uint64_t offset, std::uint64_t& field) {
    addReadWrite(
        offset, [&field] { return field; }, [&field](std::uint64_t value) { field = value; });
  }
  /// Adds a command register. It reads as 0, so a write acts only on the bits that it sets. A debug
  /// write has no effect.
  void addCommand(std::uint64_t offset, Write act) {
    registers_[offset] = {[] { return std::uint64_t{0}; }, std::move(act), true};
  }

  /// Sets the response status. An access that fails changes nothing.
  void access(Payload& payload);
  /// Debug transport. Unmapped addresses read as 0. A write stores all of its bytes or none.
  unsigned debug(Payload& payload);

 private:
  struct Register {
    Read read;
    Write write;
    bool isCommand = false;
  };

  tlm::tlm_response_status check(const Payload& payload, bool isDebug) const;
  void carryOut(Payload& payload, bool isDebug);

  std::map<std::uint64_t, Register> registers_;
};

}  // namespace joinsim
