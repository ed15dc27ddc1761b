#pragma once

#include <iconv.h>
#include <optional>
#include <string>
#include <string_view>

namespace joinsim {

/// Turns text of one encoding into UTF-8, a piece at a time.
class Decoder {
 public:
  /// `encoding` is a name that iconv knows.
  explicit Decoder(const std::string& encoding)
      : converter_(iconv_open("UTF-8", encoding.c_str())) {}
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  bool isKnown() const;
  /// Moves the whole characters of `bytes` to `text`. Returns false at an invalid character.
  bool decode(std::string& bytes, std::string& text);

 private:
  iconv_t converter_;
};

/// The name of the encoding, if a byte-order mark or zeros in a file's first bytes show UTF-16 or
/// UTF-32.
std::optional<std::string> wideEncodingOf(std::string_view start);

/// Whether a text's bytes above 127 include valid UTF-8 sequences, and whether they include others.
struct HighBytes {
  bool hasUtf8 = false;
  bool hasOthers = false;
};

HighBytes highBytesOf(std::string_view text);

}  // namespace joinsim
