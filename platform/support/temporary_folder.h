#pragma once

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string>

#include "platform/support/input_error.h"

namespace joinsim {

/// A new temporary folder. The destructor deletes it with all its contents.
class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::error_code error;
    std::string pattern = std::filesystem::temp_directory_path(error) / "joinsim-XXXXXX";
    if (error || mkdtemp(pattern.data()) == nullptr) {
      throw InputError({"TMPDIR"}, "cannot make a temporary folder: " +
                                       (error ? error.message() : std::strerror(errno)));
    }
    path_ = std::filesystem::canonical(pattern);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace joinsim
