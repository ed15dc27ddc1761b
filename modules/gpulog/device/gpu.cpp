#include "modules/gpulog/device/gpu.h"

#include <algorithm>

namespace joinsim::gpulog {
namespace {

// With virtual memory the allocator limits the bytes in use, so the DRAM must accept any address.
memory::MainMemory::Config withAllAddresses(const Gpu::Config& config) {
  memory::MainMemory::Config memory = config.memory;
  if (config.allocator.hasVirtualMemory) memory.bytes = 2 * Rows::kHeapBytes;
  return memory;
}

}  // namespace

void Gpu::Config::declare(Parameters& parameters) {
  parameters.add("multiprocessors", multiprocessors, "blocks", {1, 1024},
                 "Streaming multiprocessors (SMs) of the GPU");
  multiprocessor.declare(parameters);
  parameters.addGroup("alu", alu);
  parameters.add("launch_ns", launchNanoseconds, "ns", {0, 1'000'000'000},
                 "Time to launch a kernel, from the end of one kernel to the start of the next");
  parameters.add("read_back_ns", readBackNanoseconds, "ns", {0, 1'000'000'000},
                 "Time for the host to see that the GPU is idle, or to read a size from it");
  parameters.addGroup("allocator", allocator);
  parameters.addGroup("l2", l2);
  parameters.addGroup("memory", memory);
}

Gpu::Gpu(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      clock_(clock),
      config_(config),
      dram_("dram", clock, withAllAddresses(config)),
      l2_("l2", clock, config.l2),
      allocator_("allocator", clock, config.allocator, config.memory.bytes),
      alu_("alu", config.alu),
      multiprocessors_(makeNumbered<Multiprocessor>("sm", config.multiprocessors, clock,
                                                    config.multiprocessor)) {
  for (const auto& multiprocessor : multiprocessors_) multiprocessor->memory().bind(l2_.socket);
  l2_.memory().bind(dram_.socket);
  for (unsigned slot = 0; slot < config.multiprocessor.warps; ++slot) {
    for (const auto& multiprocessor : multiprocessors_) warps_.emplace_back(clock, *multiprocessor);
  }
}

std::size_t Gpu::slotsFor(const Tiling& tiling) const {
  return std::size_t{config_.multiprocessors} *
         std::max(config_.multiprocessor.warps / tiling.warps, 1U);
}

void Gpu::launch(std::uint64_t items, const Tiling& tiling, const Kernel& kernel) {
  if (items == 0) return;
  ++kernels_;
  activity_.set(clock_.now(), Work::launching);
  hostCycles_ += clock_.waitNanoseconds(config_.launchNanoseconds);
  activity_.set(clock_.now(), Work::kernel);
  const Tiling fitted{tiling.items, std::min(tiling.warps, config_.multiprocessor.warps)};
  const std::size_t slots = slotsFor(tiling);
  std::vector<Routine> routines;
  for (nextItem_ = 0; nextItem_ < items && routines.size() < slots;) {
    routines.push_back(serve(warps_[routines.size()], items, fitted, kernel));
  }
  wait(ended_);
  clock_.catchUp();
  activity_.set(clock_.now(), Work::none);
  if (onKernelEnd) onKernelEnd();
}

Routine Gpu::serve(Warp& warp, std::uint64_t items, const Tiling& tiling, const Kernel& kernel) {
  ++running_;
  warp.enter(tiling.warps);
  while (nextItem_ < items) {
    const std::uint64_t first = std::exchange(nextItem_, nextItem_ + tiling.items);
    const std::size_t count = std::min<std::uint64_t>(tiling.items, items - first);
    if (onTaskStart) onTaskStart({first, (items - first - 1) / tiling.items, slotsFor(tiling)});
    co_await kernel(warp, first, count);
    co_await warp.completion();
  }
  warp.leave();
  if (--running_ == 0) clock_.notify(ended_);
}

void Gpu::synchronise() {
  hostCycles_ += clock_.waitNanoseconds(config_.readBackNanoseconds);
}

void Gpu::upload(const Rows& array, std::span<const Value> values) {
  const std::vector<Value> words = widened(array, values);
  debugTransfer(l2_, tlm::TLM_WRITE_COMMAND, array.address, std::as_bytes(std::span(words)));
}

void Gpu::download(const Rows& array, std::span<Value> into) {
  std::vector<Value> words(into.size() * array.valueWords);
  debugTransfer(l2_, tlm::TLM_READ_COMMAND, array.address, std::as_bytes(std::span(words)));
  narrow(array, words, into);
}

}  // namespace joinsim::gpulog
