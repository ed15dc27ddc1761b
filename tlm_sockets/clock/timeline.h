#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <iterator>
#include <utility>

#include "tlm_sockets/clock/cycles.h"

namespace joinsim {

/// The state of a shared resource after each of its requests, in the order of their arrival.
///
/// A temporally decoupled caller sends requests that arrive in the future, and another caller may
/// then send one that arrives before them. The earlier request must find the resource as it was at
/// its own time. Times are in any one unit.
template <class State>
class Timeline {
 public:
  explicit Timeline(const State& initial = {}) : present_(initial) {}

  /// The state that a request finds at `arrival`. No request can arrive before `now` any more.
  State& at(std::uint64_t arrival, std::uint64_t now) {
    if (future_.empty()) return present_;
    forgetUpTo(now);
    const auto later = firstAfter(arrival);
    return later == future_.begin() ? present_ : std::prev(later)->state;
  }

  /// As at(), but returns a copy of the state for the request to change. Requests that arrive
  /// earlier do not see the change, and those that arrive later keep the states they had.
  State& enter(std::uint64_t arrival, std::uint64_t now) {
    return future_.empty() && arrival <= now ? present_ : enterOutOfOrder(arrival, now);
  }

  bool hasRequestAfter(std::uint64_t arrival) const {
    return !future_.empty() && future_.back().arrival > arrival;
  }

  /// Visits the states after the requests that arrive later than `arrival`, in order, for as long
  /// as `visit` returns true.
  template <class Visit>
  void visitAfter(std::uint64_t arrival, Visit visit) {
    if (!hasRequestAfter(arrival)) return;
    for (auto entry = firstAfter(arrival); entry != future_.end() && visit(entry->state);) ++entry;
  }

 private:
  struct Entry {
    std::uint64_t arrival;
    State state;
  };

  [[gnu::noinline]] State& enterOutOfOrder(std::uint64_t arrival, std::uint64_t now) {
    forgetUpTo(now);
    if (arrival <= now) return present_;
    const auto later = firstAfter(arrival);
    if (later == future_.begin()) return future_.insert(later, {arrival, present_})->state;
    Entry& last = *std::prev(later);
    return last.arrival == arrival ? last.state
                                   : future_.insert(later, {arrival, last.state})->state;
  }

  void forgetUpTo(std::uint64_t now) {
    for (; !future_.empty() && future_.front().arrival <= now; future_.pop_front()) {
      present_ = future_.front().state;
    }
  }

  typename std::deque<Entry>::iterator firstAfter(std::uint64_t arrival) {
    if (!hasRequestAfter(arrival)) return future_.end();
    return std::ranges::upper_bound(future_, arrival, {}, &Entry::arrival);
  }

  State present_;
  std::deque<Entry> future_;
};

/// A bus or port that serves one request at a time, first come, first served, even if the calls are
/// out of time order. A request waits for those that arrive no later than it does, and then takes
/// the first gap that is long enough between those that arrive later.
class SerialResource {
 public:
  struct Request {
    std::uint64_t arrival = 0;
    std::uint64_t duration = 0;
    std::uint64_t readyAt = 0;       ///< if it cannot start on arrival
    bool holdsWhileWaiting = false;  ///< so that no other request can use the pause before it
  };

  /// Returns when the request starts. No request can arrive before `now` any more.
  std::uint64_t book(const Request& request, std::uint64_t now) {
    Busy* busy = &timeline_.at(request.arrival, now);
    std::uint64_t start = std::max({request.arrival, request.readyAt, busy->until});
    bool isBehindLater = false;
    timeline_.visitAfter(request.arrival, [&](Busy& later) {
      if (start + request.duration <= later.from) return false;
      start = std::max(start, later.until);
      busy = &later;
      return isBehindLater = true;
    });
    // The pause before a request that is not ready on arrival stays free for others.
    const bool leavesGap = !isBehindLater && !request.holdsWhileWaiting &&
                           request.arrival > std::max(now, busy->firstArrival) &&
                           start >= busy->until + request.duration;
    if (busy->until < request.arrival || leavesGap) {
      busy = &timeline_.enter(request.arrival, now);
      *busy = {.firstArrival = request.arrival, .from = start};
    }
    busy->until = start + request.duration;
    return start;
  }

  bool hasRequestAfter(std::uint64_t arrival) const { return timeline_.hasRequestAfter(arrival); }

  Cycles book(Cycles arrival, Cycles duration, Cycles now) {
    return Cycles(book({arrival.count(), duration.count()}, now.count()));
  }

 private:
  /// Requests that follow each other without a pause.
  struct Busy {
    std::uint64_t firstArrival = 0;
    std::uint64_t from = 0;
    std::uint64_t until = 0;
  };

  Timeline<Busy> timeline_;
};

}  // namespace joinsim
