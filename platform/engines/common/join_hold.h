#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <systemc>

#include "platform/workload/native/piece.h"
#include "tlm_sockets/clock/cycles.h"

namespace joinsim {

/// The cache lines that were loaded in advance to warm a cache.
struct Preloaded {
  std::uint64_t lines = 0;
  Cycles longestStall;  ///< how long a miss on one of the lines would have stopped all work
};

/// The join of one rule, as an engine offers it to sampled timing.
struct HeldJoin {
  std::size_t plan = 0;  ///< the index among the JoinPlan's rules

  std::vector<native::ValueRange> tasks = {};  ///< how the hardware divides the join, in order
  bool onlyCounts = false;
  /// The bytes that the hardware must fetch to fill its caches, and the bytes that it has fetched
  /// so far.
  std::uint64_t coldBytes = 0;
  std::function<std::uint64_t()> fetchedBytes = [] { return 0; };

  // For the host's thread:
  /// Runs each part as a task, until the hardware is idle. Returns the fingerprint of the derived
  /// tuples.
  std::function<Fingerprint(std::span<const native::JoinPart>)> run = {};
  /// Fills a cache that would take too long to warm.
  std::function<Preloaded()> preload = {};
  /// From now on, run() does not pass its results to the stage that stores them.
  std::function<void()> dropResults = [] {};
  /// Stores result tuples that were not simulated. The function is empty if none need be stored.
  std::function<void(std::span<const Value> rows)> store = {};
  /// Lets simulated time pass between calls of store().
  std::function<void(Cycles)> pause = {};
};

/// Pauses the simulation before a join, so that sampled timing can run parts of it. The code that
/// called sc_start() then tells the host's thread what to do in place of the join.
class JoinHold {
 public:
  // For the code that calls sc_start():
  void holdBefore(std::vector<bool> plans) { plans_ = std::move(plans); }
  /// The join before which the simulation is paused, or null.
  const HeldJoin* join() const { return join_; }
  /// The next sc_start() runs `work` on the host's thread and pauses again. If `work` is empty, the
  /// simulation goes on after the join.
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
