#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "modules/base/alu.h"
#include "modules/gpulog/device/allocator.h"
#include "modules/gpulog/device/routine.h"
#include "modules/gpulog/device/warp.h"
#include "modules/memory/cache.h"
#include "modules/memory/main_memory.h"

namespace joinsim::gpulog {

/// Multiprocessors, an L2 and device memory, with the calls that a host makes to them.
///
/// Timing: one kernel runs at a time, after the cost of its launch. Its tasks start in order, each
/// in the first slot that is free.
class Gpu : public Block {
 public:
  struct Config {
    unsigned multiprocessors = 1;
    Multiprocessor::Config multiprocessor;
    Alu::Config alu{.multiply = 1_cy, .divide = 20_cy};
    std::uint64_t launchNanoseconds = 5000;
    std::uint64_t readBackNanoseconds = 5000;
    Allocator::Config allocator;
    memory::Cache::Config l2{.servesInOrder = true};
    memory::MainMemory::Config memory{.kind = memory::DramKind::hbm2, .dram = memory::kHbm2};

    void declare(Parameters& parameters);
  };

  /// A kernel's task: so many items, from `first` on.
  using Kernel = std::function<Routine(Warp&, std::uint64_t first, std::size_t count)>;
  /// How a kernel's items are divided.
  struct Tiling {
    std::size_t items = kLanes;
    unsigned warps = 1;
  };

  struct TaskStart {
    std::uint64_t firstItem = 0;
    std::uint64_t tasksLeft = 0;  ///< of its kernel, after this one
    std::uint64_t slots = 0;      ///< for tasks of that kernel
  };

  Gpu(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  // These two take no time.
  void upload(const Rows& array, std::span<const Value> values);
  /// Of so many rows as `into` has room for.
  void download(const Rows& array, std::span<Value> into);

  Allocator& allocator() { return allocator_; }
  /// Evaluates for any lane. Its cycles stand for instructions.
  Alu& alu() { return alu_; }

  // For an SC_THREAD, which waits until each has ended.
  Buffer allocate(std::uint64_t rows, std::size_t width = 1,
                  Allocator::Source source = Allocator::Source::pool) {
    return allocator_.allocate({.width = width, .size = rows}, source);
  }
  void launch(std::uint64_t items, const Tiling& tiling, const Kernel& kernel);
  /// Waits for the device, as a host must before it reads a result or frees a buffer.
  void synchronise();
  void readBack(const Rows& array, std::span<Value> into) {
    download(array, into);
    synchronise();
  }

  /// The items of a kernel that it works on at once.
  std::uint64_t waveOf(const Tiling& tiling) const { return slotsFor(tiling) * tiling.items; }
  // For sampled timing:
  std::function<void(const TaskStart&)> onTaskStart;
  std::function<void()> onKernelEnd;

  /// Starts to write what the L2 holds of some rows to device memory. Returns when that ends.
  Cycles store(const Rows& rows) { return l2_.clean(rows.address, rows.bytes(), clock_.now()); }

 private:
  enum class Work : std::uint8_t { none, launching, kernel };

  std::size_t slotsFor(const Tiling& tiling) const;
  Routine serve(Warp& warp, std::uint64_t items, const Tiling& tiling, const Kernel& kernel);

  Clock& clock_;
  const Config config_;
  memory::MainMemory dram_;
  memory::Cache l2_;
  Allocator allocator_;
  Alu alu_;
  std::vector<std::unique_ptr<Multiprocessor>> multiprocessors_;
  std::deque<Warp> warps_;  ///< which take the multiprocessors in turn
  std::uint64_t nextItem_ = 0;
  std::size_t running_ = 0;
  sc_core::sc_event ended_;

  Track activity_{*this, "work", Track::Kind::state, {"", "launching", "kernel"}};
  Counter kernels_{*this, {"kernels", "kernels", "Kernels launched"}};
  Counter hostCycles_{
      *this, {"launch_cycles", "cycles", "Time spent launching kernels, and waiting to see them end"}};
};

}  // namespace joinsim::gpulog
