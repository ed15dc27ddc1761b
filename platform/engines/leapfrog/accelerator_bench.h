#pragma once

#include <optional>

#include "platform/engines/leapfrog/job_queue.h"
#include "platform/engines/leapfrog/readings.h"
#include "platform/engines/testbench/bench.h"
#include "platform/engines/testbench/traffic_generator.h"

namespace joinsim::leapfrog {

/// The steps of a testbench on the whole accelerator, parsed and checked.
struct AcceleratorScript {
  testbench::Script script;
  bool hasTraffic = false;
};

/// Throws InputError. `workloads` must outlast the script.
AcceleratorScript readAcceleratorScript(const Section& testbench,
                                        std::span<const LoadableWorkload> workloads,
                                        const Accelerator::Config& config);

/// Runs an AcceleratorScript. If the script has traffic, `config.memory.sharesDram` must be set.
class AcceleratorBench final : public testbench::Bench {
 public:
  AcceleratorBench(const sc_core::sc_module_name& name, Clock& clock,
                   const Accelerator::Config& config, const AcceleratorScript& script);

  const Block& hardware() const override { return system.accelerator; }
  std::uint64_t results() const override { return system.accelerator.evaluator().resultCount(); }
  std::vector<TimeSpent> breakdown(Cycles elapsed) const override {
    return breakdownOf(system.accelerator, elapsed);
  }
  std::vector<IterationReport> iterations() const override { return jobs.iterations(); }
  void complete(Outcome& outcome) const override;

  // For the steps.
  System system;
  JobQueue jobs;
  std::optional<testbench::TrafficGenerator> traffic;

 private:
  SC_HAS_PROCESS(AcceleratorBench);
  sc_core::sc_module& subject() override { return *this; }
  bool hasWorkLeft() const override { return jobs.hasWorkLeft(); }
  void settle() override;
  void announceInterrupt() { changed_.notify(); }
};

}  // namespace joinsim::leapfrog
