#include "platform/library/resolved_config.h"

#include "platform/engines/leapfrog/sizing.h"
#include "platform/scenario/yaml_reader.h"
#include "platform/support/wording.h"

namespace joinsim {
namespace {

// The caller's program replaces the scenario's whole workload. The caller's tuples replace the
// scenario's source for that relation.
void setWorkload(const Workload& workload, Settings& settings) {
  const auto set = [&](const std::string& key, const std::string& value, const Location& where) {
    if (!value.empty()) settings.set(Setting::of("workload." + key, value, where));
  };
  if (!workload.program.empty() || !workload.rules.empty()) settings.erase("workload");
  set("program", workload.program, {"Workload::program"});
  if (!workload.rules.empty()) set("rules", workload.rules + "\n", {"Workload::rules", 1});
  set("fact_dir", workload.factDir.empty() ? workload.program.parent_path() : workload.factDir,
      {"Workload::factDir"});
  for (const auto& [relation, rows] : workload.tuples) {
    settings.erase("workload.facts." + relation);
    settings.erase("workload.generate." + relation);
  }
  for (const auto& [relation, file] : workload.facts) {
    set("facts." + relation, file, {"Workload::facts"});
  }
  for (const auto& [relation, options] : workload.factOptions) {
    const Location where{"Workload::factOptions of " + inQuotes(relation)};
    for (const auto& [option, value] : options) {
      // As a key, a misspelt option would be taken for part of the relation's name.
      FactFormat().set(lowerCase(option), value, where);
      set("facts." + relation + "." + FactFormat::ownNameOf(lowerCase(option)), value, where);
    }
  }
  const auto setList = [&](const std::string& key, const auto& items, const Location& where) {
    if (items.empty()) return;
    settings.erase("workload." + key);
    settings.set(
        {"workload." + key, Setting::Kind::list, {items.begin(), items.end()}, where, {}, {}});
  };
  setList("variable_order", workload.variableOrder, {"Workload::variableOrder"});
  setList("include_dirs", workload.includeDirs, {"Workload::includeDirs"});
  setList("macros", workload.macros, {"Workload::macros"});
}

Settings settingsOf(const AcceleratorConfig& config, const Workload& workload) {
  Settings settings =
      config.yaml.empty() ? Settings() : readSettings({config.yaml, {"AcceleratorConfig::yaml"}});
  const auto set = [&](const std::string& key, const std::string& value) {
    if (!value.empty()) settings.set(Setting::of(key, value, {"AcceleratorConfig"}));
  };
  const auto setNumber = [&](const std::string& key, std::optional<unsigned> value) {
    if (value) set(key, std::to_string(*value));
  };
  if (settings.find("hardware.memory.kind") == nullptr) set("hardware.memory.kind", "external");
  setNumber("hardware.units", config.units);
  setNumber("hardware.pes", config.pes);
  setNumber("hardware.clock_mhz", config.clockMhz);
  set("timing", config.timing);
  set("hardware.memory.kind", config.memory);
  setWorkload(workload, settings);
  for (const auto& [key, value] : config.keys) {
    settings.set(Setting::of(key, value, {"AcceleratorConfig::keys"}));
  }
  return settings;
}

}  // namespace

ResolvedConfig::ResolvedConfig(const AcceleratorConfig& config, const Workload& workload)
    : scenarioFile(config.yaml), settings(settingsOf(config, workload)) {
  std::vector<std::string> engineKeys{"engine", "hardware.preset"};
  for (const Parameter& parameter : parameters()) engineKeys.push_back(parameter.key);
  requireScenarioKeys(settings, engineKeys);
  if (const Setting* engine = settings.find("engine")) engine->choice({"leapfrog"});
  if (const Setting* chosen = settings.find("hardware.preset")) {
    preset = chosen->choice(leapfrog::HardwareConfig::presetNames());
    hardware = leapfrog::HardwareConfig::preset(preset);
  }
  settings.applyTo(Parameters::of(run));
  if (run.timing == Timing::sampled) {
    throw InputError(
        settings.find("timing")->where,
        "only joinsim run can sample, since a platform needs every cycle; use accurate or fast");
  }
  settings.applyTo(parameters());
  if (settings.find("limits.max_cycles") != nullptr) {
    hardware.accelerator.controller.maxCycles = run.maxCycles;
  }
  leapfrog::completeConfig(hardware, settings);
}

void reportingErrors(const sc_core::sc_object& module, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    SC_REPORT_ERROR("joinsim/config", (std::string(module.name()) + ": " + error.what()).c_str());
    throw;  // if the platform lets errors pass, since the module cannot be built
  }
}

}  // namespace joinsim
