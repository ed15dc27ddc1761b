#pragma once

#include <filesystem>
#include <fstream>
#include <string_view>

#include "platform/support/named_file.h"

namespace joinsim {

/// A file that appears whole or not at all. It is opened at once, so that a bad path is found
/// before a long run, and replaces what was there only on commit().
class OutputFile {
 public:
  explicit OutputFile(NamedFile file);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  std::ostream& stream() { return out_; }
  /// Like writing to stream(), but remembers the cause of a failure for close() to report.
  void write(std::string_view text);
  bool hasFailed() const { return !out_; }

  /// Throws InputError if any write failed. With several files, close all before committing any.
  void close();
  void commit();

 private:
  [[noreturn]] void fail(const std::error_code& error) const;

  NamedFile file_;
  std::filesystem::path target_;
  std::filesystem::path partial_;  ///< empty for a device or pipe, which is written in place
  std::ofstream out_;
  int cause_ = 0;
};

}  // namespace joinsim
