#include "platform/support/unpacker.h"

#include <archive.h>
#include <archive_entry.h>
#include <exception>
#include <new>
#include <zlib.h>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {
namespace {

/// Unpacks gzip with zlib, because libarchive does not verify gzip's checksum.
class GzipUnpacker : public Unpacker {
 public:
  explicit GzipUnpacker(StoredFile& file) : Unpacker(file) {
    constexpr int kWithGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kWithGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~GzipUnpacker() override { inflateEnd(&stream_); }

  std::string unpack() override {
    std::string bytes(StoredFile::kPieceBytes, '\0');
    stream_.next_out = reinterpret_cast<Bytef*>(bytes.data());
    stream_.avail_out = static_cast<uInt>(bytes.size());
    while (stream_.avail_out > 0 && hasInput()) {
      if (isBetweenMembers_ && *stream_.next_in == 0) {  // padding
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int result = inflate(&stream_, Z_NO_FLUSH);
      isBetweenMembers_ = result == Z_STREAM_END;
      if (isBetweenMembers_) inflateReset(&stream_);
      if (!isBetweenMembers_ && result != Z_OK) refuseAsDamaged("gzip");
    }
    if (stream_.avail_out > 0 && !isBetweenMembers_) refuseAsDamaged("gzip");
    bytes.resize(bytes.size() - stream_.avail_out);
    return bytes;
  }

 private:
  bool hasInput() {
    if (stream_.avail_in > 0) return true;
    packed_ = nextPiece();
    stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
    stream_.avail_in = static_cast<uInt>(packed_.size());
    return !packed_.empty();
  }

  z_stream stream_{};
  std::string packed_;
  bool isBetweenMembers_ = false;  ///< a file may be several gzip members in a row
};

/// Unpacks bzip2, xz, zstd, or a zip archive of one file, with libarchive.
class ArchiveUnpacker : public Unpacker {
 public:
  ArchiveUnpacker(StoredFile& file, std::string_view packing) : Unpacker(file), packing_(packing) {
    archive* const reader = reader_.get();
    if (packing == "zip") {
      archive_read_support_format_zip_streamable(reader);
    } else {
      archive_read_support_format_raw(reader);
      archive_read_support_format_empty(reader);
      archive_read_append_filter(reader, packing == "bzip2" ? ARCHIVE_FILTER_BZIP2
                                         : packing == "xz"  ? ARCHIVE_FILTER_XZ
                                                            : ARCHIVE_FILTER_ZSTD);
    }
    // Damage in the first block opens as an empty file, and shows only in the error text.
    require(archive_read_open(reader, this, nullptr, supply, nullptr) == ARCHIVE_OK &&
            archive_error_string(reader) == nullptr);
    isAtEnd_ = !findMember(member_);
    if (isAtEnd_ && packing == "zip") refuse("this zip archive holds no table; name another file");
  }

  std::string unpack() override {
    if (isAtEnd_) return {};
    std::string bytes(StoredFile::kPieceBytes, '\0');
    const la_ssize_t count = archive_read_data(reader_.get(), bytes.data(), bytes.size());
    require(count >= 0);
    bytes.resize(static_cast<std::size_t>(count));
    isAtEnd_ = bytes.empty();
    if (std::string other; isAtEnd_ && findMember(other)) {
      refuse(fmt::format("this zip archive holds both {} and {}; unpack it, and name one of them",
                         inQuotes(member_), inQuotes(other)));
    }
    return bytes;
  }

  std::string memberName() const override { return packing_ == "zip" ? member_ : ""; }

 private:
  /// Moves to the next member that may hold data. Returns false if there is none.
  bool findMember(std::string& name) {
    for (archive_entry* entry = nullptr;;) {
      const int result = archive_read_next_header(reader_.get(), &entry);
      if (result == ARCHIVE_EOF) return false;
      require(result >= ARCHIVE_WARN);  // a warning is about the encoding of the name
      const char* const path = archive_entry_pathname(entry);
      name = path != nullptr ? path : "";
      if (archive_entry_is_encrypted(entry) != 0) {
        refuse("this zip archive is encrypted; unpack it");
      }
      if (isOfWorkbook(name)) refuse("this is a workbook; save it as CSV");
      if (archive_entry_filetype(entry) != AE_IFDIR && !isPackaging(name)) return true;
    }
  }

  static bool isOfWorkbook(const std::string& name) {
    return name == "[Content_Types].xml" || name == "mimetype" || name.starts_with("_rels/") ||
           name.starts_with("xl/") || name.starts_with("docProps/");
  }

  /// Whether to skip a member: macOS adds hidden files, and networkrepository adds a readme.
  static bool isPackaging(const std::filesystem::path& member) {
    const std::string name = lowerCase(member.filename().string());
    return name.starts_with('.') || name.starts_with("readme");
  }

  // An exception must not pass through libarchive, so it waits in failure_.
  static la_ssize_t supply(archive* /*reader*/, void* context, const void** bytes) {
    auto& self = *static_cast<ArchiveUnpacker*>(context);
    try {
      self.packed_ = self.nextPiece();
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
    *bytes = self.packed_.data();
    return std::ssize(self.packed_);
  }

  void require(bool isSound) const {
    if (failure_) std::rethrow_exception(failure_);
    if (!isSound) refuseAsDamaged(packing_);
  }

  const std::string_view packing_;
  std::string packed_;
  std::string member_;
  std::exception_ptr failure_;
  bool isAtEnd_ = false;
  std::unique_ptr<archive, int (*)(archive*)> reader_{archive_read_new(), archive_read_free};
};

}  // namespace

std::string Unpacker::nextPiece() {
  std::string piece = file_.piece(pieces_++);
  packedBytesRead_ += piece.size();
  return piece;
}

void Unpacker::refuse(const std::string& cause) const {
  throw InputError({file_.named().name()}, cause);
}

void Unpacker::refuseAsDamaged(std::string_view packing) const {
  refuse(fmt::format("the {} data is damaged or cut short; fetch or pack the file again", packing));
}

std::string_view packingOf(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return "gzip";
  if (start.starts_with("\xFD\x37zXZ")) return "xz";
  if (start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06")) return "zip";
  // pzstd starts with a frame that readers skip.
  if (start.starts_with("\x28\xB5\x2F\xFD") || start.starts_with("\x50\x2A\x4D\x18")) return "zstd";
  // Text may start with BZh too, so look for the mark of a block or of the end after the level.
  const std::string_view mark =
      start.starts_with("BZh") && start.size() > 4 ? start.substr(4, 6) : "";
  return mark == "1AY&SY" || mark == "\x17\x72\x45\x38\x50\x90" ? "bzip2" : "";
}

std::unique_ptr<Unpacker> makeUnpacker(StoredFile& file) {
  const std::string_view packing = packingOf(file.piece(0));
  if (packing.empty()) return std::make_unique<Unpacker>(file);
  if (packing == "gzip") return std::make_unique<GzipUnpacker>(file);
  return std::make_unique<ArchiveUnpacker>(file, packing);
}

}  // namespace joinsim
