#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "platform/exploration/runners.h"
#include "platform/exploration/search/optimiser.h"
#include "platform/exploration/search/search_file.h"

namespace joinsim {

/// Looks for the best designs on the axes of a SearchFile, in a sweep's folder.
///
/// It keeps no state of its own there. A rerun makes the same choices, and finds their results.
class Search {
 public:
  /// Throws InputError if an axis has a value that no design can take. All must outlast it.
  Search(const SearchFile& file, const SweepFolder& folder, bool check, const Notes& notes);

  /// Writes the folder's results, also if `runner` is interrupted. Returns the manifest with them.
  /// `onProgress` is told how many designs are done.
  Json run(const Runner& runner, const std::function<void(std::size_t)>& onProgress);

 private:
  /// A value of each axis but the workloads'.
  struct Design {
    Grid::Places places;
    std::size_t firstPoint = 0;  ///< one follows for each workload
    Json figures = {};           ///< once it has run: its status, objectives and bounded columns
  };

  void checkAxes();
  void protectUsersFiles() const;
  SweepFile::Places merged(const Grid::Places& design, SweepFile::Places workload) const;
  /// Adds the design, unless it is rejected without a run.
  bool admit(const Grid::Places& design);
  std::vector<std::optional<double>> excessesOf(const Json& figures) const;
  /// Returns false if it has not run.
  bool learnFrom(Design& design);
  Json manifest() const;
  Json publish() const;

  const SearchFile& file_;
  const SweepFolder& folder_;
  const bool check_;
  const std::vector<SweepFile::Places> workloads_;
  const bool variesClock_;
  std::vector<std::size_t> designAxes_;
  std::vector<std::string> columns_;  ///< the objectives and the bounded ones
  PointMaker maker_;
  Optimiser optimiser_;
  std::vector<Point> points_;
  std::vector<Design> designs_;
  std::size_t overBudget_ = 0;
  std::size_t invalid_ = 0;
  std::string firstRefusal_;
};

}  // namespace joinsim
