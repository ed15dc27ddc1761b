#pragma once

#include <vector>

#include "platform/engines/common/monitor.h"
#include "platform/engines/common/outcome.h"

namespace joinsim {

/// The sum, rounded and clamped at zero.
Cycles plus(Cycles cycles, double more);

/// The quantities that add up over a run, as one vector: its cycles, the time of each cause, and
/// each counter.
class Totals {
 public:
  Totals() = default;
  Totals(const Monitor& monitor, Cycles elapsed)
      : Totals(monitor.hardware(), elapsed, monitor.breakdown(elapsed)) {}
  Totals(const Block& hardware, Cycles elapsed, const std::vector<TimeSpent>& breakdown = {});
  explicit Totals(std::vector<double> values) : values_(std::move(values)) {}

  const std::vector<double>& values() const { return values_; }
  double cycles() const { return values_.empty() ? 0 : values_.front(); }

  /// Adds `factor` times the other's values. Totals without values count as zeros.
  Totals& add(const Totals& other, double factor);
  Totals& operator+=(const Totals& other) { return add(other, 1); }
  Totals& operator-=(const Totals& other) { return add(other, -1); }
  friend Totals operator-(Totals a, const Totals& b) { return a -= b; }

  /// Only the values that grow with time alone, each multiplied by `factor`.
  Totals timesOnly(double factor) const;

  /// Adds these totals to a monitor's readings at the end of its run.
  void addTo(Cycles& cycles, std::vector<TimeSpent>& breakdown, NamedCounts& counters) const;

 private:
  std::vector<double> values_;
  std::vector<bool> isTime_;  ///< per value, if they were read from a monitor
};

}  // namespace joinsim
