#include "platform/engines/leapfrog/accelerator_bench.h"

#include <fmt/format.h>

namespace joinsim::leapfrog {

AcceleratorBench::AcceleratorBench(const sc_core::sc_module_name& name, Clock& clock,
                                   const Accelerator::Config& config,
                                   const AcceleratorScript& script)
    : Bench(name, clock, script.script),
      system(clock, config),
      jobs("jobs", clock, system, config.memory.capacity(), changed_) {
  if (script.hasTraffic) {
    traffic.emplace("traffic", clock, config.memory.bytes(), GlobalMemory::kGuestBytes);
    traffic->memory().bind(system.accelerator.sharedDram());
    addCounters(*traffic, "traffic");
  }
  SC_METHOD(announceInterrupt);
  sensitive << system.interrupt;
}

// Lets each action take effect before the next, so that an abort finds the job that the previous
// step started.
void AcceleratorBench::settle() {
  while (sc_core::sc_pending_activity_at_current_time()) wait(sc_core::SC_ZERO_TIME);
}

void AcceleratorBench::complete(Outcome& outcome) const {
  jobs.report(outcome);
  Bench::complete(outcome);
  if (!traffic) return;
  for (const Counter* counter : traffic->counters()) {
    outcome.counters.emplace_back(fmt::format("traffic.{}", counter->description().name),
                                  counter->value());
  }
  if (counter("traffic.bytes") == 0) return;
  outcome.caveats.emplace_back("The DRAM's load, bytes and energy include the background traffic.");
  if (traffic->servedShare() < 0.95) {
    outcome.caveats.push_back(fmt::format(
        "The background traffic reached only {:.0f}% of its rate, since the DRAM was too busy or "
        "the traffic step's in_flight was too low.",
        traffic->servedShare() * 100));
  }
}

}  // namespace joinsim::leapfrog
