#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "platform/exploration/point.h"
#include "platform/exploration/sweep_file.h"

namespace joinsim {

/// The output folder of a sweep, a search or `advise`:
///
///     sweep.json       the manifest: the axes, and the name of each point
///     points/NAME.*    its scenario (.yaml), its statistics (.json) and its messages (.log)
///     references/      the reference evaluator's answers
///     results.csv, report.html
class SweepFolder {
 public:
  explicit SweepFolder(NamedFile folder) : folder_(std::move(folder)) {}

  const std::filesystem::path& path() const { return folder_.path; }

  /// Writes `manifest` with these points added, and writes their scenarios. Returns the names of
  /// the runs that have no result yet.
  std::vector<std::string> record(Json manifest, std::span<const Point> points) const;

  /// The arguments of joinsim that run a point, from within the folder.
  static std::vector<std::string> commandFor(const std::string& name, bool check);
  static std::string logOf(const std::string& name) { return "points/" + name + ".log"; }

  /// Whether a point has a result that a rerun keeps.
  bool isDone(const std::string& name) const;

  /// The manifest, with the headline figures of each point. A point without statistics is `failed`
  /// if it was started, and `pending` otherwise.
  Json gather() const;

  /// The headline figures of one point.
  Json figuresOf(const Point& point) const;
  /// Writes results.csv and report.html, and returns what gather() gives.
  Json publish() const;

  void write(const std::string& name, const std::string& text) const;
  void remove(const std::string& name) const;

 private:
  Json statisticsOf(const std::string& name) const;
  Json figuresOfEntry(const Json& entry) const;

  NamedFile folder_;
};

Json manifestHeadOf(const std::string& title, std::span<const SweepFile::Axis> axes);

}  // namespace joinsim
