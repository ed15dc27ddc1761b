#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "modules/base/exact_sum.h"
#include "modules/base/expression.h"

namespace joinsim {

/// Computes one aggregate (count, sum, minimum, maximum or mean), a value at a time. Integer sums
/// wrap.
class Accumulator {
 public:
  explicit Accumulator(const Fold& fold = {}) : reduction_(fold.reduction), type_(fold.type) {}

  void add(Value target) {
    if (reduction_ == Reduction::minimum) {
      word_ = count_ == 0 ? target : std::min(word_, target);
    } else if (reduction_ == Reduction::maximum) {
      word_ = std::max(word_, target);
    } else if (type_ == Type::floatingPoint) {
      floats_.add(decodeFloat(target));
    } else {
      word_ += reduction_ == Reduction::count ? 1 : target ^ biasOf(type_);
    }
    ++count_;
  }

  /// If no value was added, only a count and a sum have a result.
  std::optional<Value> result() const {
    if (reduction_ == Reduction::count || reduction_ == Reduction::sum) {
      return type_ == Type::floatingPoint ? encodeFloat(floats_.total()) : word_ ^ biasOf(type_);
    }
    if (count_ == 0) return std::nullopt;
    if (reduction_ != Reduction::mean) return word_;
    return encodeFloat(floats_.total() / static_cast<float>(count_));
  }

 private:
  Reduction reduction_;
  Type type_;
  std::uint64_t count_ = 0;
  Value word_ = 0;
  ExactSum floats_;
};

}  // namespace joinsim
