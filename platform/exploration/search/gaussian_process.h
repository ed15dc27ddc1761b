#pragma once

#include <cstddef>
#include <vector>

namespace joinsim {

/// The axes of a space of designs, as an optimiser sees them.
struct Grid {
  struct Axis {
    std::size_t values = 1;
    bool isOrdered = true;  ///< so that neighbours are alike
  };
  /// A value of each axis.
  using Places = std::vector<std::size_t>;

  std::vector<Axis> axes;
};

/// Predicts a function on a Grid from some of its values, and says how sure it is.
///
/// The function is taken for a sum of one effect for each axis, plus their interaction, plus noise.
class GaussianProcess {
 public:
  struct Belief {
    double mean = 0;
    double deviation = 1;
  };

  explicit GaussianProcess(const Grid& grid);

  /// Forgets earlier values. With `tunes`, it also chooses how much each axis matters, by the
  /// likelihood of these.
  void fit(std::vector<Grid::Places> points, std::vector<double> values, bool tunes);
  bool isEmpty() const { return points_.empty(); }
  Belief predict(const Grid::Places& point) const;

 private:
  double covariance(const Grid::Places& first, const Grid::Places& second) const;
  void tabulate();
  /// Factorises the covariances of the first so many points, and returns their log likelihood.
  double solve(std::size_t points);
  std::vector<double> whitened(std::vector<double> column) const;
  void tune();

  const Grid& grid_;
  std::vector<double> reach_;  ///< per axis: how far along it the function stays alike
  double additive_ = 0.5;      ///< the share of the effects of single axes
  double noise_ = 1e-3;
  std::vector<std::vector<double>> likeness_;  ///< per axis and distance

  std::vector<Grid::Places> points_;
  std::vector<double> values_;  ///< less their mean
  double mean_ = 0;
  double scale_ = 1;
  std::vector<std::vector<double>> cholesky_;  ///< its lower triangle, by rows
  std::vector<double> whiteValues_;
};

}  // namespace joinsim
