#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "platform/engines/common/failure.h"
#include "platform/engines/common/testbed.h"
#include "platform/support/named_file.h"

namespace joinsim {

struct Progress {
  enum class Stage : std::uint8_t { joiningNatively, sampling, simulating, checking };

  Stage stage = Stage::simulating;
  Cycles cycles = {};
  std::uint64_t results = 0;
  std::size_t windowsDone = 0;
  std::size_t windowsPlanned = 0;  ///< so far
};

struct RunOptions {
  bool check = true;
  bool timesBaseline = false;
  unsigned jobs = 1;  ///< threads of the native join, and sampled windows at once
  std::optional<NamedFile> outputFolder;
  /// Whether relations with IO=stdout are put in the Outcome.
  bool prints = false;
  std::optional<NamedFile> referenceCache;  ///< a folder
  Notes notes = [](const std::string&) {};
  std::function<void(const Testbed&)> onElaborated = [](const Testbed&) {};
  /// Called often with the run's progress. Returning false interrupts the run.
  std::function<bool(const Progress&)> onProgress = [](const Progress&) { return true; };

  /// Calls onProgress, and throws a Failure with `diagnosis` if the run is interrupted.
  void report(const Progress& progress, const char* diagnosis) const {
    if (!onProgress(progress)) throw Failure(Status::interrupted, {diagnosis});
  }
};

}  // namespace joinsim
