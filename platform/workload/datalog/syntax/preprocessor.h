#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "platform/support/text_file.h"

namespace joinsim {

struct PreprocessorOptions {
  /// NAME or NAME=TEXT.
  struct Macro {
    std::string definition;
    Location where;
  };

  std::filesystem::path folder;  ///< of the program, where its includes are sought first
  std::vector<std::filesystem::path> includeFolders;
  std::vector<Macro> macros;
};

/// Runs the C preprocessor over a program that needs it. Each line of the result knows where it was
/// written. The included files are added to `filesRead`.
SourceText preprocess(const SourceText& source, const PreprocessorOptions& options,
                      std::vector<std::filesystem::path>& filesRead, const Notes& notes);

}  // namespace joinsim
