#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "platform/support/byte_reader.h"
#include "platform/support/encoding.h"

namespace joinsim {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// Reads text a line at a time as UTF-8, whatever its encoding and its line ends.
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = 1 << 20;

  /// If `encoding` is empty, it is detected from the file. `notes`, if set, is told when that is a
  /// guess.
  LineReader(StoredFile& file, const std::string& encoding, Notes notes);

  /// Moves to the next line. Returns false at the end of the file.
  bool next();
  /// Valid until the next call of next().
  std::string_view line() const { return line_; }
  /// The line's ending, as the file has it. Valid until the next call of next().
  std::string_view lineEnd() const { return lineEnd_; }
  std::size_t number() const { return where_.line; }
  std::string extension() const { return bytes_.extension(); }

 private:
  bool fill();
  void examine();
  void decodeOddLine();
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(where_, cause); }

  ByteReader bytes_;
  const Notes notes_;
  Location where_;
  std::optional<Decoder> decoder_;  ///< set if the file's encoding is given, or is UTF-16 or UTF-32
  std::optional<Decoder> codePage_;  ///< Windows-1252; set at the first line that is not UTF-8
  bool hasUtf8_ = false;
  bool isAtEnd_ = false;
  bool isUndecodable_ = false;  ///< the bytes after text_ are not valid in the encoding
  std::string undecoded_;
  std::string text_;
  std::size_t start_ = 0;  ///< of the next line in text_
  std::string_view line_;
  std::string_view lineEnd_;
  std::string decodedLine_;
};

}  // namespace joinsim
