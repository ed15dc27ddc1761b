#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/engines/common/planned_workload.h"
#include "platform/engines/common/testbed.h"
#include "platform/engines/cost/counter_reader.h"
#include "platform/scenario/settings.h"
#include "platform/workload/answer.h"

namespace joinsim {

/// The figures that an analytical model gives in place of a simulation.
struct Estimate {
  Cycles cycles;
  std::uint64_t results = 0;
  std::uint64_t memoryBytes = 0;
  std::vector<TimeSpent> breakdown;
};

/// The interface of one design of join hardware. An engine is configured, then given a workload,
/// then elaborated. To add one, derive from ConfiguredEngine, which implements the common part.
class Engine {
 public:
  virtual ~Engine() = default;

  /// The names of the engine's presets. The first is the default.
  virtual std::vector<std::string> presets() const = 0;
  virtual void applyPreset(std::size_t index) = 0;
  /// The engine's configuration, with keys under "hardware".
  virtual Parameters parameters() = 0;

  /// Tells `notes` of each given setting that another setting makes ineffective.
  virtual void noteUnused(const Settings& /*settings*/, const Notes& /*notes*/) const {}

  /// Sizes the hardware and lays out its memory, or refuses the workload with an InputError.
  /// `settings` tells which parameters the scenario gave, and where.
  virtual void compile(const PlannedWorkload& workload, const Settings& settings) = 0;
  /// Replaces compile() for a scenario with a testbench, and also reads the testbench's steps.
  virtual void compileTestbench(std::span<const PlannedWorkload> /*workloads*/,
                                const Settings& settings) {
    throw Unsupported(settings.within(kTestbenchKey).front()->where,
                      "only the leapfrog engine runs a testbench");
  }
  /// If the compiled workload does not fit the modelled memory, a message that says what it needs.
  virtual std::optional<std::string> memoryShortage() const = 0;

  /// The hardware in a few words.
  virtual std::string shape() const = 0;
  /// How the workload lies in memory and maps to the hardware, for `joinsim explain`.
  virtual std::string explainMemory() const = 0;
  /// The SystemVerilog package that configures its RTL, if it has any.
  virtual std::string rtlPackage(const Notes& /*notes*/) const { return {}; }
  /// Whether the engine joins one variable at a time, in the order of the JoinPlan.
  virtual bool followsJoinPlan() const { return true; }
  /// Whether the scenario's `timing` and `quantum` change what it does.
  virtual bool hasTimingModes() const { return false; }
  /// Whether it only counts a streamed relation that has .printsize and no .output.
  virtual bool onlyCountsSizes() const { return false; }
  /// For sampled timing, in this order: how many tasks of a join the hardware runs at once, whether
  /// all tasks descend from a single one, how many entries its result caches have, and the reason
  /// if this configuration cannot be sampled.
  virtual unsigned lanes() const { return 1; }
  virtual bool startsJoinAsOneTask() const { return false; }
  virtual std::uint64_t resultCacheEntries() const { return 0; }
  virtual std::optional<std::string> obstacleToSampling() const { return std::nullopt; }
  /// Whether its testbed samples its own work in sampled timing, and computes the answer natively.
  virtual bool samplesItself() const { return false; }
  virtual void setSampling(std::uint64_t /*seed*/, double /*margin*/) {}
  virtual unsigned clockMegahertz() const = 0;
  /// The kind of its DRAM, if it has any.
  virtual std::optional<memory::DramKind> dramKind() const = 0;
  /// Derives the blocks' loads, the verdict and the cost from a run's counters.
  virtual Assessment assess(const CounterReader& run) const = 0;
  /// Bounds that are known before a run: the true storage and area are no less, and the true clock
  /// is no higher.
  virtual Assessment assessBeforeRun() const {
    const NamedCounts none;
    return assess(CounterReader(none, {}, clockMegahertz()).lenient());
  }

  /// The analytical model's figures, if the scenario asks for them in place of a simulation.
  virtual std::optional<Estimate> estimate() const { return std::nullopt; }

  /// Builds the SystemC modules. Without a compiled workload, the testbed has nothing to do.
  virtual std::unique_ptr<Testbed> elaborate(const char* name, Clock& clock,
                                             Answer& answer) const = 0;
};

}  // namespace joinsim
