#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "platform/workload/native/piece.h"

namespace joinsim::sampling {

/// Chooses the windows to simulate, and estimates totals over all windows from them.
///
/// The heaviest windows are always taken. The others are taken evenly over the run, so that each
/// stands for its stretch of the run. A total is a regression on the kinds of work, which are known
/// for every window, plus the mean residual of the evenly taken windows.
class Sample {
 public:
  /// `works` has the work of each window.
  Sample(std::span<const native::Work> works, unsigned seed);

  /// The windows so far, in the order in which values must be given.
  const std::vector<std::size_t>& taken() const { return taken_; }
  std::size_t evenlyTaken() const { return taken_.size() - heavy_; }
  bool isWhole() const { return taken_.size() == terms_.size(); }
  void takeMore(std::size_t windows);

  /// Estimates a quantity's total over all windows, from its value in each window taken.
  double total(std::span<const double> values) const { return totalWithout(values, values.size()); }
  /// Half the width of the 95% interval of total(), counting only the sampling error.
  double margin(std::span<const double> values) const;

 private:
  double totalWithout(std::span<const double> values, std::size_t leftOut) const;

  std::vector<std::vector<double>> terms_;  ///< per window
  std::vector<double> totalTerms_;
  std::vector<bool> isTaken_;
  std::vector<std::size_t> taken_;
  std::size_t heavy_ = 0;
  double position_;  ///< of the latest evenly taken window, as a share of the run
};

}  // namespace joinsim::sampling
