#include "platform/scenario/run_config.h"

#include <fmt/format.h>

namespace joinsim {

const std::vector<std::string>& timingNames() {
  static const std::vector<std::string> names{"accurate", "fast", "sampled"};
  return names;
}

void RunConfig::declare(Parameters& parameters) {
  parameters.add("version", version, "", {1, 1}, "The version of the scenario format");
  parameters.addChoice(
      "timing", timing, timingNames(),
      "How time is simulated: accurate grants shared resources in strict cycle order; fast lets "
      "blocks run ahead of the clock, which is quicker but less exact; sampled simulates part of "
      "each large join and estimates the rest");
  parameters.add("quantum", quantum, {1, 65'536},
                 "In fast timing, how many cycles a block may run ahead of the clock");
  parameters.add("sampling.margin_percent", sampling.marginPercent, "%", {1, 50},
                 "In sampled timing, the target half-width of the 95% confidence interval of the "
                 "cycles. A smaller margin takes more samples, but the gpulog engine's interval is "
                 "never below 5%");
  parameters.add(
      "sampling.seed", sampling.seed, "", {0, 1'000'000},
      "In sampled timing, the random seed that chooses which parts of the run are simulated");
  // At this maximum, even the slowest clock fits SystemC's 64 bits of picoseconds.
  parameters.add("limits.max_cycles", maxCycles, {1, 10'000'000'000'000},
                 "The most cycles to simulate. A run that needs more stops with the status limit");
  parameters.add("trace.from_cycle", traceFrom, {0, 10'000'000'000'000},
                 "The first cycle that --trace and --log record");
  parameters.add("trace.to_cycle", traceTo, {1, 10'000'000'000'000},
                 "The cycle at which --trace and --log stop recording; that cycle is not included");
  parameters.addRule({"trace.from_cycle"}, [this] {
    return traceFrom < traceTo ? ""
                               : "trace.to_cycle is " + std::to_string(traceTo.count()) +
                                     ", and must be the later cycle; raise it";
  });
  parameters.addGroup("energy", energy);
}

void priceDram(memory::DramKind kind, const Settings& settings, RunConfig& run,
               const Notes& notes) {
  run.energy.dram = energyOf(kind);
  settings.applyTo(Parameters::of(run));
  // A resolved scenario from release 0.1.0 has DDR3's figures, whatever its kind of DRAM.
  if (kind != memory::DramKind::ddr3 && run.energy.dram == energyOf(memory::DramKind::ddr3)) {
    notes(fmt::format(
        "{}: energy.dram_word_fj and energy.dram_standby_mw are DDR3's, but the memory is {}; "
        "remove both keys to get its own figures",
        settings.find("energy.dram_word_fj")->where.text(),
        memory::dramKindNames()[static_cast<std::size_t>(kind)]));
  }
}

ResolvedScenario resolve(RunConfig run, const std::string& engine) {
  ResolvedValues values = valuesOf(Parameters::of(run));
  values.emplace(values.begin() + 1, "engine", engine);  // after the version
  return {values};
}

}  // namespace joinsim
