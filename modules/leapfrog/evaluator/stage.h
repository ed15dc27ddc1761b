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

/// The base class of the UpdatePipeline's stages (thesis 7.2). A stage's work is sequential code,
/// called from an SC_THREAD. It keeps its own local time, and reads and writes global memory
/// through port B, the port that does not stream pages.
///
/// Timing: a read or write stalls the stage only when the stage calls waitFor() on its end, so
/// memory accesses overlap with work. A Fault ends the work by throwing Halted.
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

  /// Call these around each piece of work. endWork() returns when simulated time has caught up with
  /// the stage's local time.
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
  Counter busyCycles_{
      *this, {"busy_cycles", "cycles", "Cycles in which this stage of the evaluator was working"}};
  Counter linesRead_{*this,
                     {"lines_read", "lines",
                      "512-bit lines that this stage of the evaluator read from global "
                      "memory"}};
  Counter linesWritten_{*this,
                        {"lines_written", "lines",
                         "512-bit lines that this stage of the evaluator wrote to global "
                         "memory"}};
};

}  // namespace joinsim::leapfrog
