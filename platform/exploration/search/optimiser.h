#pragma once

#include <optional>
#include <random>
#include <set>
#include <vector>

#include "platform/exploration/search/gaussian_process.h"

namespace joinsim {

/// Chooses the designs to try, by Bayesian optimisation: the next is the one with the highest
/// expected improvement, times its chance of keeping the bounds. Several objectives are weighted
/// anew for each design, which spreads the designs along their Pareto front (ParEGO).
///
/// The choices depend only on the seed and on the findings given to tell().
class Optimiser {
 public:
  /// What is known of a design. Figures are logarithms.
  struct Finding {
    std::vector<double> objectives;               ///< empty unless the design's run succeeded
    std::vector<std::optional<double>> excesses;  ///< by how much it exceeds each bound, if known
    bool hasFailed = false;                       ///< the design is invalid, or its run failed
  };

  /// The first `atRandom` designs are chosen at random.
  Optimiser(Grid grid, std::size_t bounds, std::size_t atRandom, unsigned seed);
  Optimiser(const Optimiser&) = delete;
  Optimiser& operator=(const Optimiser&) = delete;

  /// Returns a design that has not been chosen yet, if any is left. Until tell() gives its finding,
  /// the model's prediction stands in for it.
  std::optional<Grid::Places> next();
  void tell(const Grid::Places& design, Finding finding);

 private:
  struct Tried {
    Grid::Places design;
    std::optional<Finding> finding = {};
  };

  std::size_t draw(std::size_t count) { return dice_() % count; }
  Grid::Places randomDesign();
  std::vector<Grid::Places> candidates(const std::vector<Grid::Places>& best);
  /// Combines each design's objectives into one number, with random weights.
  std::vector<double> scalarised(const std::vector<const Tried*>& designs);
  /// Returns the value to improve on, if any design keeps the bounds. `best` gets the best few.
  std::optional<double> fitObjective(std::vector<Grid::Places>& best);
  void fitBounds();
  double chanceOfKeepingBounds(const Grid::Places& design) const;

  const Grid grid_;
  const std::size_t atRandom_;
  std::mt19937_64 dice_;  ///< gives the same sequence with every standard library
  std::vector<Tried> tried_;
  std::set<Grid::Places> chosen_;
  GaussianProcess objective_{grid_};
  std::vector<GaussianProcess> bounds_;  ///< one for each bound, and a last one for failure
  std::size_t tunedFor_ = 0;             ///< the number of findings at the last tuning
  bool isTuning_ = false;
};

}  // namespace joinsim
