#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <span>

namespace joinsim {

inline double meanOf(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// Half the width of the 95% interval of the mean of two or more independent values.
inline double marginOfMean(std::span<const double> values) {
  // Student's t at 97.5%. From 5 degrees of freedom on, three terms of its series are within 0.5%.
  constexpr std::array kFirstQuantiles{12.706, 4.303, 3.182, 2.776};
  const auto degrees = static_cast<double>(values.size() - 1);
  const double quantile = values.size() - 1 <= kFirstQuantiles.size()
                              ? kFirstQuantiles.at(values.size() - 2)
                              : 1.96 + 2.372 / degrees + 2.822 / (degrees * degrees);
  const double mean = meanOf(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return quantile * std::sqrt(squares / degrees / (degrees + 1));
}

}  // namespace joinsim
