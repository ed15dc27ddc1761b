#pragma once

#include <coroutine>
#include <span>

#include "modules/gpulog/device/lanes.h"
#include "modules/gpulog/device/multiprocessor.h"

namespace joinsim::gpulog {

/// A warp as a kernel sees it: 32 lanes that run in lockstep in one slot of a multiprocessor. In a
/// kernel that works on tiles, one Warp stands for all warps of a thread block.
///
/// An access takes effect as it is issued. A kernel must await arrival() before it uses what it has
/// loaded, which is where other warps get their turn.
class Warp {
 public:
  /// Suspends the kernel until the clock reaches the warp's local time.
  struct Wait : std::suspend_always {
    Warp& warp;

    void await_suspend(std::coroutine_handle<> kernel) const {
      warp.waiting_ = kernel;
      warp.resume_.wakeAt(warp.time_);
    }
  };

  Warp(Clock& clock, Multiprocessor& multiprocessor);

  /// Starts a kernel, in which this object stands for `warps` warps.
  void enter(unsigned warps);
  void leave() { multiprocessor_.countWarps(-static_cast<int>(warps_), time_); }

  void execute(std::uint64_t instructions, Mask active) {
    issue(instructions, instructions * lanesIn(active));
  }
  /// Executes `instructions` for each of `items`, with one item in each lane.
  void executeOver(std::uint64_t items, std::uint64_t instructions) {
    issue((items + kLanes - 1) / kLanes * instructions, items * instructions);
  }
  /// Instructions that the lanes cannot share: repeats of a load, and branches that diverge.
  void replay(std::uint64_t instructions) { issue(instructions, instructions); }
  void translate(std::size_t pages) { replay(multiprocessor_.translate(pages)); }

  // Consecutive lanes access consecutive values, from a row of the array on.
  void load(const Rows& array, std::uint64_t row, std::span<Value> into);
  void store(const Rows& array, std::uint64_t row, std::span<Value> values);
  /// Stores the words of adjacent lanes as one access. The caller charges the instruction.
  void storeRun(std::uint64_t address, std::span<Value> words);
  /// Adds each word to its place in memory, and leaves what was there in `words`.
  void fetchAdd(const Rows& array, std::uint64_t row, std::span<Value> words);

  /// Each active lane loads the row that it names, to its own place in `into`. Loads from the same
  /// line are coalesced.
  void gather(const Rows& array, std::span<const Value> rows, Mask active, std::span<Value> into);
  /// Gathers any number of rows, 32 at a time.
  void gather(const Rows& array, std::span<const Value> rows, std::span<Value> into);
  /// The reverse of gather(). Lanes share an access if their rows are adjacent.
  void scatter(const Rows& array, const PerLane& rows, Mask active, std::span<Value> from);
  /// An atomic compare-and-swap: each lane stores its row if the row in memory is all zero. Returns
  /// the lanes that stored.
  Mask claim(const Rows& array, const PerLane& rows, Mask active, std::span<Value> from);

  /// Waits for all loads so far, even in fast timing: running ahead would show as false queueing at
  /// the L2, and would not speed up the simulation.
  Wait arrival() {
    time_ = std::max(time_, loadedAt_);
    return {{}, *this};
  }
  /// Waits for all loads and stores so far.
  Wait completion() {
    time_ = std::max({time_, loadedAt_, storedAt_});
    return {{}, *this};
  }

 private:
  void storeValues(const Rows& array, std::uint64_t row, std::span<Value> values);
  void issue(std::uint64_t instructions, std::uint64_t activeLanes) {
    time_ = multiprocessor_.issue(instructions, activeLanes, warps_, time_);
  }

  Multiprocessor& multiprocessor_;
  Process resume_;
  std::coroutine_handle<> waiting_;
  unsigned warps_ = 1;
  Cycles time_;
  Cycles loadedAt_;
  Cycles storedAt_;
};

}  // namespace joinsim::gpulog
