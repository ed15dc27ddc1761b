#include "platform/engines/sampling/sample.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "platform/engines/cost/linear_fit.h"
#include "platform/support/confidence.h"

namespace joinsim::sampling {

Sample::Sample(std::span<const native::Work> works, unsigned seed)
    : totalTerms_(native::Work::kKinds),
      isTaken_(works.size()),
      position_(std::fmod(seed * std::numbers::sqrt2, 1)) {
  native::Work whole;
  for (const native::Work& work : works) {
    whole += work;
    std::ranges::copy(work.kinds(), terms_.emplace_back(native::Work::kKinds).begin());
  }
  std::ranges::copy(whole.kinds(), totalTerms_.begin());

  constexpr double kOutstanding = 3;  // times the mean
  constexpr double kDecisive = 0.02;  // of the whole
  const auto windows = static_cast<double>(works.size());
  for (std::size_t kind = 0; kind < totalTerms_.size(); ++kind) {
    const auto ofKind = [kind](const std::vector<double>& terms) { return terms[kind]; };
    const double most = ofKind(std::ranges::max(terms_, {}, ofKind));
    const double least = std::max(std::min(most, kDecisive * totalTerms_[kind]),
                                  kOutstanding * totalTerms_[kind] / windows);
    for (std::size_t window = 0; window < works.size() && most > 0; ++window) {
      if (isTaken_[window] || terms_[window][kind] < least) continue;
      isTaken_[window] = true;
      taken_.push_back(window);
    }
  }
  heavy_ = taken_.size();
}

// Steps of the golden ratio spread any number of windows evenly.
void Sample::takeMore(std::size_t windows) {
  for (; windows > 0 && !isWhole(); --windows) {
    position_ = std::fmod(position_ + std::numbers::phi, 1);
    auto window = static_cast<std::size_t>(position_ * static_cast<double>(terms_.size()));
    while (isTaken_[window]) window = (window + 1) % terms_.size();
    isTaken_[window] = true;
    taken_.push_back(window);
  }
}

double Sample::totalWithout(std::span<const double> values, std::size_t leftOut) const {
  const double scale = std::ranges::max(values);
  if (scale <= 0) return 0;
  std::vector<LinearFit::Sample> samples;
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (index != leftOut) samples.push_back({terms_[taken_[index]], values[index], scale});
  }
  const LinearFit fit(samples);
  const double windowsForEach =
      static_cast<double>(terms_.size() - heavy_) /
      static_cast<double>(std::max<std::size_t>(samples.size() - heavy_, 1));
  double total = fit(totalTerms_);
  for (std::size_t index = 0; index < samples.size(); ++index) {
    total +=
        (samples[index].value - fit(samples[index].terms)) * (index < heavy_ ? 1 : windowsForEach);
  }
  return std::max(total, 0.0);
}

// By the jackknife, which also sees how uncertain the regression is.
double Sample::margin(std::span<const double> values) const {
  if (isWhole()) return 0;
  std::vector<double> totals;
  for (std::size_t index = heavy_; index < values.size(); ++index) {
    totals.push_back(totalWithout(values, index));
  }
  const auto taken = static_cast<double>(totals.size());
  const double shareLeft = 1 - taken / static_cast<double>(terms_.size() - heavy_);
  return marginOfMean(totals) * (taken - 1) * std::sqrt(shareLeft);
}

}  // namespace joinsim::sampling
