#include "platform/support/line_reader.h"

#include <utility>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {

LineReader::LineReader(StoredFile& file, const std::string& encoding, Notes notes)
    : bytes_(file), notes_(std::move(notes)), where_{file.named().name()} {
  bytes_.readInto(undecoded_);
  const std::string name = encoding.empty() ? wideEncodingOf(undecoded_).value_or("") : encoding;
  if (!name.empty() && !decoder_.emplace(name).isKnown()) {
    throw InputError(file.named().namedAt,
                     "unknown encoding " + inQuotes(name) + "; iconv -l lists the known ones");
  }
}

bool LineReader::fill() {
  if (isUndecodable_) {
    refuse("this line is not valid in the file's encoding; save the file as UTF-8");
  }
  if (isAtEnd_) return false;
  text_.erase(0, std::exchange(start_, 0));
  isAtEnd_ = !bytes_.readInto(undecoded_);
  if (decoder_) {
    isUndecodable_ = !decoder_->decode(undecoded_, text_) || (isAtEnd_ && !undecoded_.empty());
  } else {
    text_ += undecoded_;
    undecoded_.clear();
  }
  return true;
}

bool LineReader::next() {
  ++where_.line;
  std::size_t length = 0;
  const auto has = [&](std::size_t offset) {
    while (start_ + offset >= text_.size()) {
      if (!fill()) return false;
    }
    return true;
  };
  bool isPlain = true;
  for (; has(length); ++length) {
    const auto byte = static_cast<unsigned char>(text_[start_ + length]);
    if (byte == '\n' || byte == '\r') break;
    isPlain = isPlain && byte != 0 && byte < 0x80;
    if (length == kLongestLine) {
      refuse(fmt::format("the line is longer than the limit of {} KiB; break it up",
                         kLongestLine >> 10));
    }
  }
  const bool hasEnd = has(length);
  std::size_t end = hasEnd ? length + 1 : length;
  if (hasEnd && text_[start_ + length] == '\r') {
    // A CRLF that was converted once more is CR CR LF.
    const std::size_t feed = has(end) && text_[start_ + end] == '\r' ? end + 1 : end;
    if (has(feed) && text_[start_ + feed] == '\n') end = feed + 1;
  }
  line_ = std::string_view(text_).substr(start_, length);
  lineEnd_ = std::string_view(text_).substr(start_ + length, end - length);
  start_ += end;
  if (!hasEnd && line_.ends_with('\x1A')) line_.remove_suffix(1);  // DOS's end of file
  if (!isPlain) examine();
  return hasEnd || !line_.empty();
}

// Where files were concatenated, a byte-order mark can start any line.
void LineReader::examine() {
  while (line_.starts_with(kByteOrderMark)) line_.remove_prefix(kByteOrderMark.size());
  if (line_.find('\0') != std::string_view::npos) {
    refuse("this is not text: it holds a zero byte; export the data as text");
  }
  if (decoder_) return;
  const HighBytes high = highBytesOf(line_);
  hasUtf8_ = hasUtf8_ || high.hasUtf8;
  if (hasUtf8_ && (high.hasOthers || codePage_)) {
    refuse("the file mixes UTF-8 with another encoding; save it as UTF-8");
  }
  if (high.hasOthers) decodeOddLine();
}

void LineReader::decodeOddLine() {
  if (!codePage_ && notes_) {
    notes_(where_.text() + ": this is not UTF-8, so the file is read as Windows-1252");
  }
  if (!codePage_) codePage_.emplace("WINDOWS-1252");
  std::string bytes(line_);
  decodedLine_.clear();
  if (!codePage_->isKnown() || !codePage_->decode(bytes, decodedLine_)) {
    refuse("this is neither UTF-8 nor Windows-1252; save the file as UTF-8");
  }
  line_ = decodedLine_;
}

}  // namespace joinsim
