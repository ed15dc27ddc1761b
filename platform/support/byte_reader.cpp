#include "platform/support/byte_reader.h"

#include <string_view>

#include <fmt/format.h>

namespace joinsim {
namespace {

void refuseContainers(std::string_view start, const Location& where) {
  if (!packingOf(start).empty()) throw InputError(where, "this is packed twice; unpack it once");
  if (start.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(where, "this is a workbook; save it as CSV");
  }
  constexpr std::size_t kTarSignatureAt = 257;
  if (start.size() > kTarSignatureAt && start.substr(kTarSignatureAt).starts_with("ustar") &&
      start.find('\0') < kTarSignatureAt) {
    throw InputError(where, "this is a tar archive; unpack it");
  }
}

}  // namespace

bool ByteReader::readInto(std::string& bytes) {
  const std::string more = unpacker_->unpack();
  if (bytesRead_ == 0) refuseContainers(more, {file_.named().name()});
  file_.requireWithinLimit(bytesRead_ += more.size());

  // Real tables compress by a factor below 30. The limit keeps a small file from filling the
  // memory.
  constexpr std::uint64_t kLargestRatio = 100;
  constexpr std::uint64_t kAlwaysRead = 4 << 20;
  if (bytesRead_ > kAlwaysRead && bytesRead_ > kLargestRatio * unpacker_->packedBytesRead()) {
    throw InputError(
        {file_.named().name()},
        fmt::format("it unpacks to more than the limit of {} times its size; unpack it first",
                    kLargestRatio));
  }
  bytes += more;
  return !more.empty();
}

std::string ByteReader::extension() const {
  const std::string inside = NamedFile{unpacker_->memberName(), {}}.extension();
  return inside.empty() ? file_.named().extension() : inside;
}

}  // namespace joinsim
