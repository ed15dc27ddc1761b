#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace joinsim {

/// Adds floats in fixed point that spans their whole range, as Kulisch's accumulator does. Only the
/// total is rounded, so it does not depend on the order of its terms.
class ExactSum {
 public:
  static constexpr unsigned kBits = 320;

  void add(float term) {
    if (std::isinf(term)) {
      infinity_ += term;
      return;
    }
    const auto bits = std::bit_cast<std::uint32_t>(term);
    const std::uint32_t exponent = bits >> 23 & 0xFF;
    const std::int64_t significand = (bits & 0x7F'FFFF) | (exponent > 0 ? 0x80'0000U : 0);
    const std::uint32_t place = std::max(exponent, 1U) - 1;
    digits_[place / 32] += (term < 0 ? -significand : significand) << place % 32;
    carry(digits_);
  }

  float total() const {
    if (infinity_ != 0) return infinity_;
    Digits digits = digits_;
    const bool isNegative = digits.back() < 0;
    if (isNegative) {
      for (std::int64_t& digit : digits) digit = -digit;
      carry(digits);
    }
    std::size_t low = digits.size() - 2;
    while (low > 0 && digits[low + 1] == 0) --low;
    // The lower digits act as a sticky bit: they can only break a tie in rounding.
    const bool hasMore = std::any_of(digits.data(), &digits[low], [](auto it) { return it != 0; });
    const auto leading = static_cast<std::uint64_t>(digits[low + 1] << 32 | digits[low]);
    const float magnitude = std::ldexp(static_cast<float>(leading | (hasMore ? 1 : 0)),
                                       32 * static_cast<int>(low) + kLeastExponent);
    return isNegative ? -magnitude : magnitude;
  }

 private:
  static constexpr int kLeastExponent = -149;
  using Digits = std::array<std::int64_t, kBits / 32>;

  /// Leaves 32 bits in each digit, and the sign in the last.
  static void carry(Digits& digits) {
    for (std::size_t index = 0; index + 1 < digits.size(); ++index) {
      digits[index + 1] += digits[index] >> 32;
      digits[index] &= 0xFFFF'FFFF;
    }
  }

  Digits digits_{};
  float infinity_ = 0;
};

}  // namespace joinsim
