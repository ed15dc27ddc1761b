#pragma once

#include <bit>
#include <cstdint>

namespace joinsim {

/// Divides by a number that is fixed at elaboration. The number is usually a power of two, and then
/// a shift replaces the much slower division.
class Divisor {
 public:
  explicit Divisor(std::uint64_t value)
      : value_(value), shift_(std::countr_zero(value)), isPowerOfTwo_(std::has_single_bit(value)) {}

  std::uint64_t value() const { return value_; }

  friend std::uint64_t operator/(std::uint64_t number, const Divisor& by) {
    return by.isPowerOfTwo_ ? number >> by.shift_ : number / by.value_;
  }
  friend std::uint64_t operator%(std::uint64_t number, const Divisor& by) {
    return by.isPowerOfTwo_ ? number & (by.value_ - 1) : number % by.value_;
  }

 private:
  std::uint64_t value_;
  int shift_;
  bool isPowerOfTwo_;
};

}  // namespace joinsim
