#include "platform/support/output_file.h"

#include <cerrno>
#include <string>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace joinsim {

OutputFile::OutputFile(NamedFile file) : file_(std::move(file)), target_(file_.path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status status = fs::status(target_, error);
  const bool isOwnOutput = fs::equivalent(target_, "/dev/stdout", error);
  if (!fs::exists(status) || (fs::is_regular_file(status) && !isOwnOutput)) {
    // Resolve symbolic links, so that the rename replaces the file and not the link.
    target_ = fs::weakly_canonical(fs::absolute(target_, error), error);
    if (!error) fs::create_directories(target_.parent_path(), error);
    if (error) fail(error);
    if (fs::exists(status) && access(target_.c_str(), W_OK) != 0) {
      fail({errno, std::generic_category()});
    }
    partial_ = target_.string() + ".partial-" + std::to_string(getpid());
  }
  out_.open(partial_.empty() ? target_ : partial_, isOwnOutput ? std::ios::app : std::ios::out);
  if (!out_) fail({errno, std::generic_category()});
  if (partial_.empty()) return;
  // Write one byte now, to detect a disk or a quota that is already full.
  const int cause = (out_ << ' ').flush() ? 0 : errno;
  out_.seekp(0);
  fs::resize_file(partial_, 0, error);
  if (fs::exists(status)) fs::permissions(partial_, status.permissions(), error);
  if (cause == 0) return;
  fs::remove(partial_, error);
  fail({cause, std::generic_category()});
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  if (!partial_.empty()) std::filesystem::remove(partial_, ignored);
}

void OutputFile::write(std::string_view text) {
  if (out_ && !(out_ << text)) cause_ = errno;
}

void OutputFile::close() {
  if (out_.is_open()) out_.close();
  if (!out_ && cause_ == 0) cause_ = errno != 0 ? errno : EIO;
  if (!out_) fail({cause_, std::generic_category()});
}

void OutputFile::commit() {
  close();
  if (partial_.empty()) return;
  std::error_code error;
  std::filesystem::rename(partial_, target_, error);
  if (error) fail(error);
}

void OutputFile::fail(const std::error_code& error) const {
  throw InputError(file_.namedAt, "cannot write '" + file_.path.string() + "': " + error.message());
}

}  // namespace joinsim
