#include "modules/leapfrog/evaluator/stage.h"

#include <mutex>

namespace joinsim::leapfrog {

void StageContext::Config::declare(Parameters& parameters) {
  parameters.add("burst_lines", burstLines, "lines", {1, 1024, true},
                 "512-bit lines in each burst that the evaluator reads from or writes to global "
                 "memory. Each of its read and write streams buffers two bursts");
  parameters.add("block_nodes", blockNodes, "nodes", {kLineNodes, 65'536, true},
                 "Size of the blocks in which the evaluator allocates global memory; a page is "
                 "used if that is larger. No burst is longer than a block");
  parameters.add("allocate_cycles", allocate, kAnyLatency,
                 "Cycles that the evaluator takes to allocate or free a range of global memory");
}

void Stage::beginWork() {
  time_ = begunAt_ = context_.clock.kernelCycle();
}

void Stage::endWork() {
  waitFor(writesEndAt_);
  busyCycles_ += time_ - begunAt_;
  activity_.hold(begunAt_, time_, true);
  context_.clock.waitUntil(time_);
}

Cycles Stage::read(NodeAddress first, std::span<Key> keys) {
  linesRead_ += linesSpanned(byteAddress(first), keys.size_bytes());
  return transfer(tlm::TLM_READ_COMMAND, first, keys);
}

Cycles Stage::write(NodeAddress first, std::span<Key> keys) {
  linesWritten_ += linesSpanned(byteAddress(first), keys.size_bytes());
  const Cycles end = transfer(tlm::TLM_WRITE_COMMAND, first, keys);
  writesEndAt_ = std::max(writesEndAt_, end);
  return end;
}

Cycles Stage::transfer(tlm::tlm_command command, NodeAddress first, std::span<Key> keys) {
  Clock& clock = context_.clock;
  if (time_ > clock.kernelCycle() + clock.quantum()) clock.waitUntil(time_);
  const std::scoped_lock lock(context_.memoryInUse);
  sc_core::sc_time delay = clock.delayTo(time_);
  context_.memory->b_transport(payload_.prepare(command, byteAddress(first), keys), delay);
  context_.fault.haltIfRaised();
  requireSuccess(payload_, *this);
  return clock.cycleAfter(delay);
}

Extent Stage::allocate(std::uint64_t nodes) {
  spend(context_.config.allocate);
  return context_.allocator.allocate(nodes);
}

void Stage::release(const Extent& extent) {
  spend(context_.config.allocate);
  context_.allocator.release(extent);
}

}  // namespace joinsim::leapfrog
