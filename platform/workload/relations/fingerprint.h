#pragma once

#include <cstdint>
#include <span>

#include "platform/workload/relations/value.h"

namespace joinsim {

/// Hashes a tuple a value at a time.
class TupleHash {
 public:
  void add(Value value) { state_ = (state_ + value) * kGoldenRatio; }

  static TupleHash of(std::span<const Value> tuple) {
    TupleHash hash;
    for (const Value value : tuple) hash.add(value);
    return hash;
  }

  /// Given the hashes of one tuple with 0 and with 1 in some place, returns its hash with `value`
  /// there. This works because the state is linear in each value.
  static TupleHash between(TupleHash zero, TupleHash one, Value value) {
    zero.state_ += value * (one.state_ - zero.state_);
    return zero;
  }

  std::uint64_t result() const {
    const std::uint64_t mixed = (state_ ^ state_ >> 32) * kGoldenRatio;
    return mixed ^ mixed >> 29;
  }

 private:
  static constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
  std::uint64_t state_ = kGoldenRatio;
};

/// A count of tuples and a digest of them that does not depend on their order.
struct Fingerprint {
  std::uint64_t count = 0;
  std::uint64_t digest = 0;

  void add(const TupleHash& tuple) {
    ++count;
    digest += tuple.result();
  }

  /// Adds tuples that lie one after another.
  void addRows(std::span<const Value> rows, std::size_t arity) {
    for (; !rows.empty(); rows = rows.subspan(arity)) add(TupleHash::of(rows.first(arity)));
  }

  Fingerprint& operator+=(const Fingerprint& other) {
    count += other.count;
    digest += other.digest;
    return *this;
  }

  friend bool operator==(const Fingerprint&, const Fingerprint&) = default;
};

}  // namespace joinsim
