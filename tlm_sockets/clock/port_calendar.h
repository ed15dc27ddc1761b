#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "tlm_sockets/clock/cycles.h"

namespace joinsim {

/// Records the cycles in which each of several ports is booked; a port takes one access a cycle.
/// Initiators that run ahead may book out of time order, which is how fast timing still charges
/// contention.
class PortCalendar {
 public:
  /// Bookings fewer than `span` cycles apart see each other.
  explicit PortCalendar(Cycles span, unsigned ports = 1)
      : stride_(std::bit_ceil(ports)),
        mask_(std::bit_ceil(span.count()) * stride_ - 1),
        booked_(mask_ + 1, Cycles::never()) {}

  /// Books the first free cycle from `cycle` on.
  Cycles book(Cycles cycle, std::uint64_t port = 0) {
    ++bookings_;
    return bookUncounted(cycle, port);
  }

  Cycles bookUncounted(Cycles cycle, std::uint64_t port) {
    while (slotOf(cycle, port) == cycle) [[unlikely]] {
        waited_ += 1_cy;
        cycle += 1_cy;
      }
    slotOf(cycle, port) = cycle;
    return cycle;
  }

  /// Counts accesses that need no booking, because they cannot conflict with any other.
  void count(std::uint64_t accesses) { bookings_ += accesses; }

  std::uint64_t bookings() const { return bookings_; }
  Cycles waited() const { return waited_; }

 private:
  Cycles& slotOf(Cycles cycle, std::uint64_t port) {
    return booked_[(cycle.count() * stride_ + port) & mask_];
  }

  std::uint64_t stride_;
  std::uint64_t mask_;
  std::vector<Cycles> booked_;
  std::uint64_t bookings_ = 0;
  Cycles waited_;
};

}  // namespace joinsim
