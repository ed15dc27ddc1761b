#include "platform/workload/reference/tally.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>
#include <utility>

#include "platform/workload/datalog/arithmetic.h"

namespace joinsim::reference {
namespace {

/// The rounded sum, and what the rounding lost.
std::pair<double, double> twoSum(double first, double second) {
  const double sum = first + second;
  const double ofSecond = sum - first;
  return {sum, (first - (sum - ofSecond)) + (second - ofSecond)};
}

void addExactly(double term, std::vector<double>& partials) {
  for (double& partial : partials) std::tie(term, partial) = twoSum(term, partial);
  partials.push_back(term);
  std::erase(partials, 0.0);
}

}  // namespace

void Tally::add(std::span<const Value> binding) {
  const auto value = fold_.target.empty() ? 0 : valueOf(fold_.target, fold_.type, binding);
  if (!value) return;
  ++count_;
  if (fold_.reduction == Reduction::minimum) {
    extreme_ = std::min(extreme_.value_or(*value), *value);
  } else if (fold_.reduction == Reduction::maximum) {
    extreme_ = std::max(extreme_.value_or(*value), *value);
  } else if (fold_.type != Type::floatingPoint) {
    sum_ += static_cast<std::uint64_t>(decodeNumber(*value, fold_.type));
  } else if (const double term = decodeFloat(*value); std::isinf(term)) {
    infinite_ += term;
  } else {
    addExactly(term, partials_);
  }
}

// An inexact sum is first rounded to odd, so that the second rounding, to float, is right at a tie.
float Tally::sumOfFloats() const {
  if (infinite_ != 0) return static_cast<float>(infinite_);
  double sum = 0;
  double lost = 0;
  for (auto partial = partials_.rbegin(); partial != partials_.rend() && lost == 0; ++partial) {
    std::tie(sum, lost) = twoSum(sum, *partial);
  }
  if (lost != 0 && std::bit_cast<std::uint64_t>(sum) % 2 == 0) {
    sum = std::nextafter(sum, lost * HUGE_VAL);
  }
  return static_cast<float>(sum);
}

std::optional<Value> Tally::result() const {
  const auto wrapped = [&](std::uint64_t number) {
    return fold_.type == Type::number ? encodeNumber(static_cast<std::int32_t>(number), fold_.type)
                                      : static_cast<Value>(number);
  };
  if (fold_.reduction == Reduction::count) return wrapped(count_);
  if (fold_.reduction == Reduction::mean) {
    return encodeFloat(sumOfFloats() / static_cast<float>(count_));
  }
  if (fold_.reduction != Reduction::sum) return extreme_;
  return fold_.type == Type::floatingPoint ? encodeFloat(sumOfFloats()) : wrapped(sum_);
}

}  // namespace joinsim::reference
