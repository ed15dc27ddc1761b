#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "platform/support/named_file.h"

namespace joinsim {

/// Gives a file's raw bytes, in pieces that can be read any number of times. To allow that, data
/// from a pipe is kept in memory.
class StoredFile {
 public:
  static constexpr std::size_t kPieceBytes = 1 << 16;

  /// Refuses a file that is longer than `mostBytes`, at once if its size is known.
  StoredFile(NamedFile file, std::uint64_t mostBytes);

  /// All pieces but the last have kPieceBytes. Those past the end are empty.
  std::string piece(std::size_t index);

  /// Frees what was kept of a pipe. Nothing may be read after that.
  void forget() { kept_.clear(); }

  void requireWithinLimit(std::uint64_t bytes) const;
  const NamedFile& named() const { return named_; }

 private:
  std::string readPiece();

  const NamedFile named_;
  const std::uint64_t mostBytes_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  bool isPipe_ = true;
  std::vector<std::string> kept_;  ///< the pieces read so far, for a pipe
};

}  // namespace joinsim
