#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <string_view>

#include "platform/support/input_error.h"

namespace joinsim {

inline constexpr std::array<std::string_view, 5> kPackedSuffixes{".gz", ".bz2", ".xz", ".zst",
                                                                 ".zip"};

/// A file's name, and where the user gave it.
struct NamedFile {
  std::filesystem::path path;
  Location namedAt;

  bool isStandardInput() const { return path == "-"; }
  /// The name to use in a message.
  std::string name() const { return isStandardInput() ? "standard input" : path.string(); }
  /// The extension in lower case, ignoring any of kPackedSuffixes: ".csv" for A.CSV.gz.
  std::string extension() const;
  /// For an output: throws InputError if writing it would overwrite `input`.
  void requireOtherThan(const std::filesystem::path& input) const;
};

}  // namespace joinsim
