#include "platform/exploration/search/gaussian_process.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "platform/support/confidence.h"

namespace joinsim {
namespace {

double dotProduct(const std::vector<double>& first, const std::vector<double>& second,
                  std::size_t length) {
  return std::inner_product(first.data(), first.data() + length, second.data(), 0.0);
}

}  // namespace

GaussianProcess::GaussianProcess(const Grid& grid) : grid_(grid), reach_(grid.axes.size(), 1) {
  tabulate();
}

// Matérn's 5/2 kernel, with each axis one unit long.
void GaussianProcess::tabulate() {
  likeness_.assign(reach_.size(), {});
  for (std::size_t axis = 0; axis < reach_.size(); ++axis) {
    const auto& [values, isOrdered] = grid_.axes[axis];
    likeness_[axis].push_back(1);
    for (std::size_t steps = 1; steps < values; ++steps) {
      const double distance =
          isOrdered ? static_cast<double>(steps) / static_cast<double>(values - 1) : 1;
      const double scaled = std::sqrt(5.0) * distance / reach_[axis];
      likeness_[axis].push_back((1 + scaled + scaled * scaled / 3) * std::exp(-scaled));
    }
  }
}

double GaussianProcess::covariance(const Grid::Places& first, const Grid::Places& second) const {
  double sum = 0;
  double product = 1;
  for (std::size_t axis = 0; axis < first.size(); ++axis) {
    const auto [low, high] = std::minmax(first[axis], second[axis]);
    sum += likeness_[axis][high - low];
    product *= likeness_[axis][high - low];
  }
  return additive_ * sum / static_cast<double>(first.size()) + (1 - additive_) * product;
}

std::vector<double> GaussianProcess::whitened(std::vector<double> column) const {
  for (std::size_t row = 0; row < cholesky_.size(); ++row) {
    column[row] = (column[row] - dotProduct(cholesky_[row], column, row)) / cholesky_[row][row];
  }
  return column;
}

double GaussianProcess::solve(std::size_t points) {
  cholesky_.clear();
  double logDeterminant = 0;
  for (std::size_t row = 0; row < points; ++row) {
    std::vector<double> column;
    for (std::size_t other = 0; other < row; ++other) {
      column.push_back(covariance(points_[row], points_[other]));
    }
    column = whitened(std::move(column));
    column.push_back(std::sqrt(std::max(1 - dotProduct(column, column, row), 0.0) + noise_));
    logDeterminant += std::log(column.back());
    cholesky_.push_back(std::move(column));
  }
  whiteValues_ = whitened(values_);
  // The log likelihood, with the overall variance at its maximum-likelihood value.
  const auto count = static_cast<double>(points);
  return -logDeterminant -
         count / 2 * std::log(dotProduct(whiteValues_, whiteValues_, points) / count + 1e-12);
}

// Tunes one hyperparameter at a time, over a few values each. The prior prevents overfitting when
// there are few points.
void GaussianProcess::tune() {
  static constexpr std::size_t kMostPoints = 120;
  const auto score = [this] {
    tabulate();
    double prior = 0;
    for (const double reach : reach_) prior -= std::pow(std::log(reach / 1.5), 2) / 2;
    return prior + solve(std::min(points_.size(), kMostPoints));
  };
  double best = score();
  const auto choose = [&](double& setting, std::initializer_list<double> values) {
    for (const double value : values) {
      const double before = std::exchange(setting, value);
      const double now = value == before ? best : score();
      if (now <= best) setting = before;
      best = std::max(best, now);
    }
  };
  for (double& reach : reach_) choose(reach, {0.4, 0.8, 1.5, 3, 6, 15});
  choose(additive_, {0.2, 0.5, 0.8, 0.95});
  choose(noise_, {1e-5, 1e-4, 1e-3, 1e-2});
  tabulate();
}

void GaussianProcess::fit(std::vector<Grid::Places> points, std::vector<double> values,
                          bool tunes) {
  points_ = std::move(points);
  values_ = std::move(values);
  mean_ = values_.empty() ? 0 : meanOf(values_);
  for (double& value : values_) value -= mean_;
  if (tunes && points_.size() > 1) tune();
  solve(points_.size());
  const double squares = dotProduct(whiteValues_, whiteValues_, points_.size());
  scale_ = squares > 0 ? std::sqrt(squares / static_cast<double>(points_.size())) : 1;
}

GaussianProcess::Belief GaussianProcess::predict(const Grid::Places& point) const {
  std::vector<double> column;
  column.reserve(points_.size());
  for (const Grid::Places& known : points_) column.push_back(covariance(point, known));
  column = whitened(std::move(column));
  return {mean_ + dotProduct(column, whiteValues_, column.size()),
          scale_ * std::sqrt(std::max(1 - dotProduct(column, column, column.size()), 1e-9))};
}

}  // namespace joinsim
