#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "platform/support/named_file.h"

namespace joinsim {

/// The text of a program or scenario, and where its first line stands.
struct SourceText {
  std::string text;
  Location start;
  std::vector<Location> origins = {};  ///< where each line came from, after preprocessing

  /// Where a line of `text`, counted from 0, was written.
  Location locate(std::size_t line) const {
    if (!origins.empty()) return origins[std::min(line, origins.size() - 1)];
    return {start.source, start.line == 0 ? 0 : start.line + line};
  }
};

/// A whole file as LineReader gives it, with LF after each line.
SourceText readText(const NamedFile& file, std::uint64_t mostBytes, const Notes& notes = {});

/// The bytes of a file that joinsim wrote.
std::string readBytes(const NamedFile& file);

}  // namespace joinsim
