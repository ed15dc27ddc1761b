#pragma once

#include <filesystem>
#include <joinsim/accelerator.h>
#include <joinsim/image.h>
#include <memory>
#include <string>
#include <vector>

namespace joinsim {

/// Records an Accelerator's jobs, and writes the same statistics, report, trace and log as `joinsim
/// run`. The outputs cover all jobs so far. A Recorder changes no timing, and does not keep the
/// simulation running.
class Recorder {
 public:
  /// The files to write. Leave a path empty to skip that file.
  struct Outputs {
    std::filesystem::path statistics = {};    ///< JSON
    std::filesystem::path report = {};        ///< one HTML page
    std::filesystem::path trace = {};         ///< .vcd, or .json for Perfetto
    std::vector<std::string> logBlocks = {};  ///< patterns, as in "unit0.core.pe*"
    std::filesystem::path log = {};           ///< without it, the log goes to standard output
  };

  /// Make at most one for an accelerator, before the simulation starts. Throws std::runtime_error
  /// for a file that cannot be written, and for a pattern that matches no block.
  Recorder(AcceleratorBase& accelerator, const Outputs& outputs);
  /// Makes a Recorder that writes no file, for calling statistics().
  explicit Recorder(AcceleratorBase& accelerator);

  /// Tells the Recorder which image the latest job runs, so that the statistics can name its
  /// relations and its workload. Call it at any time before statistics() or write(). Throws
  /// std::runtime_error if an output would overwrite one of the image's input files.
  void setImage(const Image& image);

  /// Returns the JSON text of the statistics file. It may be called at any time, even during a job.
  std::string statistics() const;
  /// Writes all outputs. Call it once, while the accelerator still exists. Throws
  /// std::runtime_error if a file cannot be written.
  void write();

 private:
  class Recording;
  std::shared_ptr<Recording> recording() const;

  std::weak_ptr<Recording> recording_;  ///< owned by the accelerator
};

}  // namespace joinsim
