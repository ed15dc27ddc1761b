#pragma once

#include <functional>
#include <joinsim/registration.h>
#include <memory>
#include <vector>

#include "modules/leapfrog/arbiter/arbiter.h"
#include "modules/leapfrog/interface/global_memory.h"
#include "modules/leapfrog/unit/unit.h"

namespace joinsim::leapfrog {

/// The part of the accelerator that runs joins: the Arbiter, the Units and their queues (thesis
/// Figure 5.1), as a model or in RTL. Its blocks become children of the module that constructs it.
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
    UnitFactory makeUnit;        ///< if set, replaces Unit
    ArbiterFactory makeArbiter;  ///< if set, replaces Arbiter

    PageSize pageSize() const { return PageSize(unit.pageCache.pageNodes); }
    unsigned streamers() const { return arbiter.streamer.isPerUnit() ? units : 1; }
    /// The page streams of all streamers together.
    unsigned streams() const { return streamers() * arbiter.streamer.streams; }
    /// The units' own links to the DRAM, besides the bus that the other blocks share.
    unsigned privateLinks() const {
      return arbiter.streamer.isPerUnit() && memory.takesDramBus() ? units : 0;
    }
    bool hasCrossbar() const { return memory.needsCrossbarFor(privateLinks()); }
    /// The DRAM's timing, slowed to the rate of the crossbar if there is one.
    joinsim::memory::DramSpec usableDram(unsigned megahertz) const {
      return hasCrossbar() ? memory.dramBehindCrossbar(1'000'000 / megahertz) : memory.dram;
    }
    /// `unit`, adjusted for the arbiter, the queues and the memory around it.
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
  /// Forgets pages that have changed. The accelerator is idle when this is called.
  virtual void invalidate(PageRange pages) = 0;
  /// While draining, the accelerator may drop its work.
  virtual void setDraining(bool draining) = 0;
  /// The PEs' times, with one entry for each unit.
  virtual std::vector<PeTimes> times() const = 0;
};

/// The transaction-level JoinAccelerator.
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
