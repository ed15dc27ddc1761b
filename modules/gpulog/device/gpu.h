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

/// A GPU: multiprocessors, an L2 cache and device memory, with the calls that a host makes to it.
///
/// Timing: one kernel runs at a time, after the cost of its launch. Its tasks start in order, each
/// in the first warp slot that is free.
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

  /// The code of one task of a kernel, which handles `count` items from `first` on.
  using Kernel = std::function<Routine(Warp&, std::uint64_t first, std::size_t count)>;
  /// How a kernel is divided into tasks: the items and the warps of each.
  struct Tiling {
    std::size_t items = kLanes;
    unsigned warps = 1;
  };

  struct TaskStart {
    std::uint64_t firstItem = 0;
    std::uint64_t tasksLeft = 0;  ///< of its kernel, after this one
    std::uint64_t slots = 0;      ///< how many tasks of that kernel can run at once
  };

  Gpu(const sc_core::sc_module_name& name, Clock& clock, const Config& config);

  // upload() and download() take no simulated time.
  void upload(const Rows& array, std::span<const Value> values);
  /// Reads as many rows as `into` has room for.
  void download(const Rows& array, std::span<Value> into);

  Allocator& allocator() { return allocator_; }
  /// One ALU evaluates the expressions of all lanes. Its cycles are charged as instructions.
  Alu& alu() { return alu_; }

  // For an SC_THREAD. Each of these returns when its work has ended.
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

  /// The items in one wave, which is as much of a kernel as the GPU runs at once.
  std::uint64_t waveOf(const Tiling& tiling) const { return slotsFor(tiling) * tiling.items; }
  // For sampled timing:
  std::function<void(const TaskStart&)> onTaskStart;
  std::function<void()> onKernelEnd;

  /// Starts to write back the L2's changed lines of these rows. Returns the cycle in which that
  /// ends.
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
  std::deque<Warp> warps_;  ///< dealt to the multiprocessors in turn
  std::uint64_t nextItem_ = 0;
  std::size_t running_ = 0;
  sc_core::sc_event ended_;

  Track activity_{*this, "work", Track::Kind::state, {"", "launching", "kernel"}};
  Counter kernels_{*this, {"kernels", "kernels", "Kernels that the host launched on the GPU"}};
  Counter hostCycles_{
      *this,
      {"launch_cycles", "cycles",
       "Cycles that the host spent launching kernels, and synchronising with the GPU after "
       "them"}};
};

}  // namespace joinsim::gpulog
