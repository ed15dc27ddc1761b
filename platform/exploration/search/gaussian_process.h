#pragma once

#include <cstddef>
#include <vector>

namespace joinsim {

/// The axes of a space of designs, as an optimiser sees them.
struct Grid {
  struct Axis {
    std::size_t values = 1;
    bool isOrdered = true;  ///< whether neighbouring values give similar results
  };
  /// One design: the index of a value on each axis.
  using Places = std::vector<std::size_t>;

  std::vector<Axis> axes;
};

/// Predicts a function on a Grid from some of its values, and gives the uncertainty of each
/// prediction.
///
/// The function is modelled as a sum of one effect for each axis, plus their interaction, plus
/// noise.
class GaussianProcess {
 public:
  struct Belief {
    double mean = 0;
    double deviation = 1;
  };

  explicit GaussianProcess(const Grid& grid);

  /// Fits the model to these points, in place of earlier ones. With `tunes`, it also chooses how
  /// much each axis matters, by maximum likelihood.
  void fit(std::vector<Grid::Places> points, std::vector<double> values, bool tunes);
  bool isEmpty() const { return points_.empty(); }
  Belief predict(const Grid::Places& point) const;

 private:
  double covariance(const Grid::Places& first, const Grid::Places& second) const;
  void tabulate();
  /// Factorises the covariances of the first `points` points, and returns their log likelihood.
  double solve(std::size_t points);
  std::vector<double> whitened(std::vector<double> column) const;
  void tune();

  const Grid& grid_;
  std::vector<double> reach_;  ///< the kernel's length scale on each axis
  double additive_ = 0.5;      ///< the share of the covariance that is due to single axes
  double noise_ = 1e-3;
  std::vector<std::vector<double>> likeness_;  ///< the kernel's value, by axis and distance

  std::vector<Grid::Places> points_;
  std::vector<double> values_;  ///< with their mean subtracted
  double mean_ = 0;
  double scale_ = 1;
  std::vector<std::vector<double>> cholesky_;  ///< the covariances' lower Cholesky factor, by rows
  std::vector<double> whiteValues_;
};

}  // namespace joinsim
