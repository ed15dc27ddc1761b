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
/// Its choices depend only on its seed and on what it has been told.
class Optimiser {
 public:
  /// What is known of a design. Figures are logarithms.
  struct Finding {
    std::vector<double> objectives;               ///< none, unless it was simulated and ended well
    std::vector<std::optional<double>> excesses;  ///< over each bound, where that is known
    bool hasFailed = false;                       ///< it is invalid, or its run has not ended well
  };

  /// It models nothing until so many designs have been chosen `atRandom`.
  Optimiser(Grid grid, std::size_t bounds, std::size_t atRandom, unsigned seed);
  Optimiser(const Optimiser&) = delete;
  Optimiser& operator=(const Optimiser&) = delete;

  /// A design that has not been chosen yet, if any is left. Until it is told of that, it takes it
  /// for as good as it expects.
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
  /// The objectives of each design that has any, as one number.
  std::vector<double> scalarised(const std::vector<const Tried*>& designs);
  /// Returns the value to improve on, if any design keeps the bounds. `best` gets the best few.
  std::optional<double> fitObjective(std::vector<Grid::Places>& best);
  void fitBounds();
  double chanceOfKeepingBounds(const Grid::Places& design) const;

  const Grid grid_;
  const std::size_t atRandom_;
  std::mt19937_64 dice_;  ///< whose sequence the standard fixes
  std::vector<Tried> tried_;
  std::set<Grid::Places> chosen_;
  GaussianProcess objective_{grid_};
  std::vector<GaussianProcess> bounds_;  ///< and lastly one for failure
  std::size_t tunedFor_ = 0;             ///< so many findings
  bool isTuning_ = false;
};

}  // namespace joinsim
