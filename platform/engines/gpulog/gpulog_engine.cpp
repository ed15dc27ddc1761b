#include "platform/engines/gpulog/gpulog_engine.h"

#include <fmt/format.h>

#include "modules/gpulog/presets.h"
#include "platform/engines/common/configured_engine.h"
#include "platform/engines/common/plain_joins.h"
#include "platform/engines/gpulog/testbed.h"
#include "platform/engines/gpulog/verdict.h"
#include "platform/support/wording.h"

namespace joinsim::gpulog {
namespace {

class GpulogEngine final : public ConfiguredEngine<Hardware> {
 public:
  GpulogEngine() : ConfiguredEngine(kH100.megahertz) { config_.gpu = board_.gpu = kH100.config(); }

  std::vector<std::string> presets() const override { return {"h100", "a100"}; }
  void applyPreset(std::size_t index) override {
    const Preset preset = std::array{kH100, kA100}.at(index);
    config_.gpu = board_.gpu = preset.config();
    megahertz_ = preset.megahertz;
  }

  std::string shape() const override {
    return counted(config_.gpu.multiprocessors, "multiprocessor");
  }
  bool followsJoinPlan() const override { return false; }

  bool hasTimingModes() const override { return true; }
  bool samplesItself() const override { return config_.isPublished(); }
  std::optional<std::string> obstacleToSampling() const override {
    return "only published kernels can be sampled";
  }
  void setSampling(std::uint64_t seed, double margin) override { sampling_ = {seed, margin}; }

  void noteUnused(const Settings& settings, const Notes& notes) const override {
    if (config_.isPublished()) return;
    for (const char* key :
         {"rebuild_full", "instructions.tile_sort", "instructions.sort_pass", "translation_cycles",
          "instructions.unique", "instructions.difference", "instructions.merge",
          "allocator.merge_ns_per_mb", "allocator.merge_ns_per_mb_per_gb"}) {
      settings.noteUnused("hardware." + std::string(key), "the kernels are ideal", notes);
    }
  }

  std::string explainMemory() const override {
    std::string text;
    for (const RulePlan& rulePlan : plan().rules) {
      const Rule& rule = program().rules[rulePlan.rule];
      const CompiledRule compiled = compileRule(rule, rulePlan.deltaAtom, config_.ruleStyle());
      text += "  " + program().textOf(rule) + "\n";
      std::string outer = compiled.outerAtom
                              ? (rulePlan.deltaAtom ? "the DELTA of " : "") +
                                    program().textOf(rule, rule.body[*compiled.outerAtom])
                              : "one lane";
      for (const CompiledRule::Kernel& kernel : compiled.kernels) {
        std::vector<std::string> atoms{std::exchange(outer, "the previous kernel's results")};
        for (const CompiledRule::Inner& inner : kernel.inners) {
          atoms.push_back(program().textOf(rule, rule.body[inner.atom]));
        }
        std::vector<std::string> output;
        for (const unsigned variable : kernel.join.output) {
          output.push_back(rule.variables[variable]);
        }
        text += fmt::format("    kernel: {}, giving ({})\n", fmt::join(atoms, " with "),
                            fmt::join(output, ", "));
      }
    }
    return text;
  }

  std::optional<memory::DramKind> dramKind() const override { return config_.gpu.memory.kind; }

  Assessment assess(const CounterReader& run) const override {
    const Gpu::Config& gpu = config_.gpu;
    // Each lane of a slot has 32 registers, and an instruction reads two and writes one. Each
    // scheduler has a register file of its own.
    const std::uint64_t registerBytes =
        std::uint64_t{gpu.multiprocessor.warps} * kLanes * 32 * sizeof(Value);
    const CostPart multiprocessors{.name = "multiprocessors",
                                   .onChipBytes = gpu.multiprocessors * registerBytes,
                                   .operations = run.sum("sm.active_lanes"),
                                   .buffers = {run.sum("sm.active_lanes") * 3 / 2,
                                               registerBytes / gpu.multiprocessor.schedulers}};
    const double host = run.share(run.sum("gpu.launch_cycles") + run.sum("allocator.busy_cycles"));
    const double seconds = static_cast<double>(run.elapsed().count()) / megahertz_ / 1e6;
    const double milliwatts = static_cast<double>(config_.power.idleMilliwatts) +
                              static_cast<double>(config_.power.kernelMilliwatts) * (1 - host);
    const CostPart board{.name = "board", .boardJoules = milliwatts / 1e3 * seconds};
    return {{{"launching and allocating", 0, host},
             {"the schedulers", 1,
              run.share(run.largest("sm.instructions"), gpu.multiprocessor.schedulers)},
             {"the paths to the L2", 1, run.share(run.largest("sm.lines"))},
             {"the L2 cache", 2, run.share(run.sum("l2.accesses"), gpu.l2.banks)},
             run.dramLoad(gpu.memory.dram, 3)},
            verdictOn(config_, board_, run),
            {multiprocessors, run.cacheCost("l2", gpu.l2), run.dramCost(gpu.memory.dram), board},
            run.dramBytes(gpu.memory.dram)};
  }

  std::unique_ptr<Testbed> elaborate(const char* name, Clock& clock,
                                     Answer& answer) const override {
    return std::make_unique<GpulogTestbed>(name, clock, config_, sampling_, workload(), answer);
  }

 private:
  void check(const Settings& /*settings*/) override { requireCoreLanguage(program(), "gpulog"); }

  Hardware board_;
  KernelSampler::Config sampling_;
};

}  // namespace

std::unique_ptr<Engine> makeEngine() {
  return std::make_unique<GpulogEngine>();
}

}  // namespace joinsim::gpulog
