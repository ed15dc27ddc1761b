#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "platform/exploration/runners.h"
#include "platform/exploration/search/optimiser.h"
#include "platform/exploration/search/search_file.h"

namespace joinsim {

/// Searches the axes of a SearchFile for the best designs, and keeps the runs in a SweepFolder.
///
/// The search saves no state of its own. A rerun makes the same choices, and so finds the finished
/// runs in the folder.
class Search {
 public:
  /// Throws InputError if an axis has a value that no design can take. The arguments must outlive
  /// the Search.
  Search(const SearchFile& file, const SweepFolder& folder, bool check, const Notes& notes);

  /// Runs the search and writes the folder's results, even if `runner` is interrupted. Returns the
  /// manifest with the results. `onProgress` is told how many designs are done.
  Json run(const Runner& runner, const std::function<void(std::size_t)>& onProgress);

 private:
  /// One value on each axis, except the axes that list workloads.
  struct Design {
    Grid::Places places;
    std::size_t firstPoint = 0;  ///< in points_; the design has one point for each workload
    Json figures = {};           ///< once it has run: its status, objectives and bounded columns
  };

  void checkAxes();
  void protectUsersFiles() const;
  SweepFile::Places merged(const Grid::Places& design, SweepFile::Places workload) const;
  /// Adds the design, unless it is rejected without a run.
  bool admit(const Grid::Places& design);
  std::vector<std::optional<double>> excessesOf(const Json& figures) const;
  /// Gives the design's results to the optimiser. Returns false if the design has not run.
  bool learnFrom(Design& design);
  Json manifest() const;
  Json publish() const;

  const SearchFile& file_;
  const SweepFolder& folder_;
  const bool check_;
  const std::vector<SweepFile::Places> workloads_;
  const bool variesClock_;
  std::vector<std::size_t> designAxes_;
  std::vector<std::string> columns_;  ///< the objectives and the bounded columns
  PointMaker maker_;
  Optimiser optimiser_;
  std::vector<Point> points_;
  std::vector<Design> designs_;
  std::size_t overBudget_ = 0;
  std::size_t invalid_ = 0;
  std::string firstRefusal_;
};

}  // namespace joinsim
