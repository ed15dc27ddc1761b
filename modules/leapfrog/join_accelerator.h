#pragma once

#include <functional>
#include <joinsim/registration.h>
#include <memory>
#include <vector>

#include "modules/leapfrog/arbiter/arbiter.h"
#include "modules/leapfrog/interface/global_memory.h"
#include "modules/leapfrog/unit/unit.h"

namespace joinsim::leapfrog {

/// All that runs the joins: the Arbiter, Units and queues of Figure 5.1, as a model or in RTL. Its
/// blocks become children of the module that makes it.
class JoinAccelerator {
 public:
  struct Queues {
    FifoConfig submitted;
    FifoConfig unitTasks;
    FifoConfig spills;
    FifoConfig misses;
    FifoConfig evictions;
    FifoConfig unitResults;
    FifoConfig output{.depth = 4};

    void declare(Parameters& parameters);
  };

  struct Config {
    unsigned units = 1;
    Widths widths;
    Unit::Config unit;
    Arbiter::Config arbiter;
    GlobalMemory::Config memory;
    Queues queues;
    UnitFactory makeUnit;        ///< if they are not Units
    ArbiterFactory makeArbiter;  ///< if it is not an Arbiter

    PageSize pageSize() const { return PageSize(unit.pageCache.pageNodes); }
    unsigned streamers() const { return arbiter.streamer.isPerUnit() ? units : 1; }
    /// Of all streamers.
    unsigned streams() const { return streamers() * arbiter.streamer.streams; }
    /// To the DRAM, beside the bus that the other blocks share.
    unsigned privateLinks() const {
      return arbiter.streamer.isPerUnit() && memory.takesDramBus() ? units : 0;
    }
    bool hasCrossbar() const { return memory.needsCrossbarFor(privateLinks()); }
    /// The DRAM as fast as the blocks can use it.
    joinsim::memory::DramSpec usableDram(unsigned megahertz) const {
      return hasCrossbar() ? memory.dramBehindCrossbar(1'000'000 / megahertz) : memory.dram;
    }
    /// `unit`, with what follows from the blocks around it.
    Unit::Config unitInPlace() const;
    void declare(Parameters& parameters);
  };

  using Interface = JoinAccelerator;
  struct Setup {
    Clock& clock;
    const Config& config;
    std::function<std::uint64_t()> nodesInUse;  ///< of global memory, from its start
    ParameterValues parameters = {};
    HostCalls* hostCalls = nullptr;
  };

  virtual ~JoinAccelerator() = default;

  virtual JoinPorts& ports() = 0;
  /// Forgets pages that have changed. It is idle when this is called.
  virtual void invalidate(PageRange pages) = 0;
  /// While draining, it may drop its work.
  virtual void setDraining(bool draining) = 0;
  /// For each unit.
  virtual std::vector<PeTimes> times() const = 0;
};

class JoinAcceleratorModel final : public JoinAccelerator {
 public:
  explicit JoinAcceleratorModel(const Setup& setup);

  JoinPorts& ports() override { return *arbiter_; }
  void invalidate(PageRange pages) override;
  void setDraining(bool draining) override;
  std::vector<PeTimes> times() const override;

 private:
  /// The queues between the arbiter and one unit.
  struct Link : sc_core::sc_module {
    Link(const sc_core::sc_module_name& name, Clock& clock, const Queues& queues);
    void join(const ArbiterBase::UnitPorts& arbiter, UnitBase& unit);

    TimedFifo<Task> tasks;
    TimedFifo<Task> spills;
    TimedFifo<PageTag> misses;
    TimedFifo<PageTag> evictions;
    TimedFifo<ResultBurst> results;
  };

  std::unique_ptr<ArbiterBase> arbiter_;
  std::vector<std::unique_ptr<UnitBase>> units_;
  std::vector<std::unique_ptr<Link>> links_;
};

}  // namespace joinsim::leapfrog
