#pragma once

#include <algorithm>
#include <span>

#include "modules/base/block.h"
#include "modules/base/parameters.h"
#include "modules/leapfrog/evaluator/page_allocator.h"
#include "tlm_sockets/sockets.h"

namespace joinsim::leapfrog {

/// What the stages of the memory-update pipeline share.
struct StageContext {
  struct Config {
    unsigned burstLines = 8;
    unsigned blockNodes = kLineNodes;
    Cycles allocate{2};

    unsigned blockNodesWith(PageSize pageSize) const {
      return std::max(blockNodes, pageSize.nodes());
    }
    /// No burst is longer than a block.
    unsigned burstLinesWith(PageSize pageSize) const {
      return std::min(burstLines, blockNodesWith(pageSize) / kLineNodes);
    }
    void declare(Parameters& parameters);
  };

  const Config config;
  Clock& clock;
  const PageSize pageSize;
  InitiatorSocket& memory;
  PageAllocator& allocator;
  const Fault& fault;
  mutable sc_core::sc_mutex memoryInUse = sc_core::sc_mutex();
};

/// A stage of the memory-update pipeline (thesis 7.2). Its work is sequential code, called from an
/// SC_THREAD, that keeps its own time and moves nodes through port B.
///
/// Timing: reads and writes do not hold a stage up until it waits for their end, so its streams
/// overlap memory with work. A Fault ends the work with Halted.
class Stage : public Block {
 public:
  /// Nodes in a burst: a power of two.
  unsigned burstNodes() const {
    return context_.config.burstLinesWith(context_.pageSize) * kLineNodes;
  }
  /// Memory is taken in blocks of one page or more.
  unsigned blockNodes() const { return context_.config.blockNodesWith(context_.pageSize); }

  void spend(Cycles cycles) { time_ += cycles; }
  void waitFor(Cycles cycle) { time_ = std::max(time_, cycle); }

  // Each moves nodes as pairs of keys, and returns the cycle in which it ends.
  Cycles read(NodeAddress first, std::span<Key> keys);
  Cycles write(NodeAddress first, std::span<Key> keys);

  Extent allocate(std::uint64_t nodes);
  void release(const Extent& extent);

 protected:
  Stage(const sc_core::sc_module_name& name, const StageContext& context)
      : Block(name), context_(context) {}

  /// Work lies between these two. The second returns when the simulation has caught up with it.
  void beginWork();
  void endWork();

  const Fault& fault() const { return context_.fault; }

 private:
  Cycles transfer(tlm::tlm_command command, NodeAddress first, std::span<Key> keys);

  const StageContext& context_;
  ReusedPayload payload_;
  Cycles time_;
  Cycles begunAt_;
  Cycles writesEndAt_;

  Track activity_{*this, "work", Track::Kind::state, {"", "working"}};
  Counter busyCycles_{*this, {"busy_cycles", "cycles", "Time at work"}};
  Counter linesRead_{*this, {"lines_read", "lines", "Lines that it read through port B"}};
  Counter linesWritten_{*this, {"lines_written", "lines", "Lines that it wrote through port B"}};
};

}  // namespace joinsim::leapfrog
