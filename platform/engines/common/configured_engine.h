#pragma once

#include "platform/engines/common/engine.h"

namespace joinsim {

/// Declares an engine's configuration and its clock as the keys under "hardware".
template <class Config>
Parameters hardwareParameters(Config& config, unsigned& megahertz) {
  Parameters parameters;
  parameters.addGroup("hardware", config);
  parameters.add("hardware.clock_mhz", megahertz, "MHz", {1, 10'000},
                 "Frequency of the engine's clock");
  return parameters;
}

/// The base class of all engines. It holds the hardware's configuration, the clock frequency and
/// the workload.
template <class Config>
class ConfiguredEngine : public Engine {
 public:
  std::vector<std::string> presets() const override { return {"paper"}; }
  void applyPreset(std::size_t /*index*/) override {}

  Parameters parameters() override { return hardwareParameters(config_, megahertz_); }

  void compile(const PlannedWorkload& workload, const Settings& settings) override {
    workload_ = &workload;
    check(settings);
  }

  std::optional<std::string> memoryShortage() const override { return std::nullopt; }
  unsigned clockMegahertz() const override { return megahertz_; }

 protected:
  explicit ConfiguredEngine(unsigned megahertz) : megahertz_(megahertz) {}

  /// Refuses a workload that the engine cannot run, and chooses the sizes that `settings` leave
  /// open.
  virtual void check(const Settings& settings) = 0;

  const PlannedWorkload& workload() const { return *workload_; }
  const Program& program() const { return workload_->program; }
  const JoinPlan& plan() const { return workload_->plan; }

  Config config_;
  unsigned megahertz_;

 private:
  const PlannedWorkload noWorkload_{};
  const PlannedWorkload* workload_ = &noWorkload_;
};

}  // namespace joinsim
