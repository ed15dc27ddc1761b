#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "platform/support/stored_file.h"

namespace joinsim {

/// Decompresses a stored file from its start. This base class handles an uncompressed file.
class Unpacker {
 public:
  explicit Unpacker(StoredFile& file) : file_(file) {}
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  /// Returns the next bytes of the content, or an empty string at its end. Throws InputError for
  /// damaged data.
  virtual std::string unpack() { return nextPiece(); }
  /// The name that the content has inside a zip archive.
  virtual std::string memberName() const { return {}; }
  std::uint64_t packedBytesRead() const { return packedBytesRead_; }

 protected:
  std::string nextPiece();
  [[noreturn]] void refuse(const std::string& cause) const;
  [[noreturn]] void refuseAsDamaged(std::string_view packing) const;

 private:
  StoredFile& file_;
  std::size_t pieces_ = 0;
  std::uint64_t packedBytesRead_ = 0;
};

/// "gzip", "bzip2", "xz", "zstd" or "zip", by a file's first bytes. Empty if it is not packed.
std::string_view packingOf(std::string_view start);

std::unique_ptr<Unpacker> makeUnpacker(StoredFile& file);

}  // namespace joinsim
