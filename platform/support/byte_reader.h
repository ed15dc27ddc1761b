#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "platform/support/unpacker.h"

namespace joinsim {

/// Reads a file's content once, from start to end. It decompresses the file, and enforces the
/// limits on its size.
class ByteReader {
 public:
  explicit ByteReader(StoredFile& file) : file_(file), unpacker_(makeUnpacker(file)) {}

  /// Appends the next piece of the content to `bytes`. Returns false at the end.
  bool readInto(std::string& bytes);

  /// As NamedFile::extension(), but of the file inside a zip archive.
  std::string extension() const;

 private:
  StoredFile& file_;
  std::unique_ptr<Unpacker> unpacker_;
  std::uint64_t bytesRead_ = 0;
};

}  // namespace joinsim
