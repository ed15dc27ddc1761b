#pragma once

#include <optional>
#include <string>
#include <vector>

#include "platform/engines/common/outcome.h"
#include "platform/engines/run_description.h"
#include "platform/results/block_patterns.h"
#include "platform/results/statistics.h"
#include "platform/results/trace.h"
#include "platform/support/output_file.h"

namespace joinsim {

/// The output files of one run. They are opened before the run, so a bad path is reported before
/// any time is spent.
class RunFiles {
 public:
  struct Request {
    std::string title;            ///< of the report
    std::filesystem::path input;  ///< the scenario, which must not be overwritten
    std::optional<NamedFile> statistics;
    std::optional<NamedFile> report;
    std::optional<NamedFile> trace;
    BlockPatterns logged;
    std::optional<NamedFile> log;  ///< if unset, the log goes to standard output

    /// The output files that are set.
    std::vector<NamedFile> files() const;
  };

  /// Throws InputError.
  RunFiles(const Request& request, const RunDescription& run, Notes notes);

  /// Call this before the simulation. `monitor` must outlive the simulation. Throws InputError for
  /// a pattern that matches no block.
  void attach(const Monitor& monitor);
  /// Call this before write(). It is separate so that the summary can be printed after the log.
  void writeLog(const RunDescription& run, const Outcome& outcome);
  /// Puts all files in place, or throws InputError.
  void write(const RunDescription& run, const Outcome& outcome, double totalSeconds);
  /// As write() above, but with ready-made statistics and no trace.
  void write(const Json& statistics);

 private:
  void openTrace(const NamedFile& file, const RunDescription& run);
  void finish(Trace& trace, std::string_view name, const Outcome& outcome) const;

  const std::string title_;
  const BlockPatterns logged_;
  const Notes notes_;
  std::optional<OutputFile> statistics_;
  std::optional<OutputFile> report_;
  std::optional<OutputFile> traceFile_;
  std::optional<OutputFile> logFile_;
  std::optional<Trace> trace_;
  std::optional<Trace> log_;
  bool isVcd_ = false;
};

}  // namespace joinsim
