#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <systemc>

#include "platform/workload/native/piece.h"
#include "tlm_sockets/clock/cycles.h"

namespace joinsim {

struct Preloaded {
  std::uint64_t lines = 0;
  Cycles longestStall;  ///< for which a miss on one of them would have stopped all work
};

/// The join of one rule, as an engine offers it to sampled timing.
struct HeldJoin {
  std::size_t plan = 0;  ///< among the JoinPlan's rules

  std::vector<native::ValueRange> tasks = {};  ///< in which the hardware would run it, in order
  bool onlyCounts = false;
  /// What its caches hold when they are warm, and what they have fetched so far.
  std::uint64_t coldBytes = 0;
  std::function<std::uint64_t()> fetchedBytes = [] { return 0; };

  // For the host's thread:
  /// Runs each part as a task, until the hardware is idle. Returns what it has derived.
  std::function<Fingerprint(std::span<const native::JoinPart>)> run = {};
  /// Fills a cache that would take too long to warm.
  std::function<Preloaded()> preload = {};
  /// From now on, run() keeps its results from the stage that stores them.
  std::function<void()> dropResults = [] {};
  /// Takes tuples of the head that were not simulated. It is empty if they need not be stored.
  std::function<void(std::span<const Value> rows)> store = {};
  /// Lets time pass between those.
  std::function<void(Cycles)> pause = {};
};

/// Pauses the simulation before a join, and lets the code that called sc_start() say what the
/// host's thread does in its place.
class JoinHold {
 public:
  // For that code:
  void holdBefore(std::vector<bool> plans) { plans_ = std::move(plans); }
  /// Null unless the simulation is paused for it.
  const HeldJoin* join() const { return join_; }
  /// The next sc_start() does this and pauses again. With nothing to do, it goes on after the join.
  void order(std::function<void()> work) {
    join_ = nullptr;
    work_ = std::move(work);
    ordered_.notify(sc_core::SC_ZERO_TIME);
  }

  // For the host's thread:
  bool isWanted(std::size_t plan) const { return plan < plans_.size() && plans_[plan]; }
  void hold(const HeldJoin& join) {
    while (true) {
      join_ = &join;
      sc_core::sc_pause();
      sc_core::wait(ordered_);
      if (!work_) return;
      work_();
    }
  }

 private:
  std::vector<bool> plans_;
  const HeldJoin* join_ = nullptr;
  std::function<void()> work_;
  sc_core::sc_event ordered_;
};

}  // namespace joinsim
