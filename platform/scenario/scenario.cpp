#include "platform/scenario/scenario.h"

#include <algorithm>
#include <iterator>

#include "platform/scenario/section.h"

namespace joinsim {
namespace {

ResolvedValue plainValueOf(const Setting& setting) {
  const auto isNumber = [](const std::string& text) {
    return !text.empty() && text.size() < 19 &&
           text.find_first_not_of("0123456789") == std::string::npos;
  };
  if (setting.kind == Setting::Kind::scalar) {
    const std::string& text = setting.items.front();
    return isNumber(text) ? ResolvedValue(std::uint64_t{std::stoull(text)}) : text;
  }
  if (!std::ranges::all_of(setting.items, isNumber)) return setting.items;
  std::vector<std::uint64_t> numbers;
  for (const std::string& item : setting.items) numbers.push_back(std::stoull(item));
  return numbers;
}

// Copies the testbench's keys as they were written, except that each step's workload is resolved.
void addTestbench(const Section& section, const Settings& settings, Scenario& scenario) {
  const std::string& key = section.key();
  if (key.ends_with(".start.workload") || key.ends_with(".load.workload")) {
    const Settings own = settings.lifted(key);
    requireScenarioKeys(own, {});
    scenario.workloads.emplace_back(key, readWorkload(own, section.where()));
    for (const auto& [below, value] : valuesOf(scenario.workloads.back().second)) {
      scenario.testbench.emplace_back(key.substr(0, key.rfind('.') + 1) + below, value);
    }
  } else if (section.isValue()) {
    scenario.testbench.emplace_back(key, plainValueOf(section.value()));
  } else if (section.isList()) {
    scenario.testbench.emplace_back(key, std::vector<std::string>());
    for (const Section& item : section.items()) addTestbench(item, settings, scenario);
  } else {
    if (!section.hasKeys()) scenario.testbench.emplace_back(key, std::monostate());
    for (const Section& entry : section.entries()) addTestbench(entry, settings, scenario);
  }
}

}  // namespace

void requireScenarioKeys(const Settings& settings, std::vector<std::string> engineKeys) {
  std::vector<std::string> known = std::move(engineKeys);
  RunConfig anyRun;
  for (const Parameter& parameter : Parameters::of(anyRun)) known.push_back(parameter.key);
  std::ranges::move(workloadKeysFor(settings), std::back_inserter(known));
  settings.requireKnown(known);
}

Scenario::Scenario(const Settings& settings, const Location& origin,
                   std::vector<std::string> engineKeys) {
  engineKeys.push_back(std::string(kTestbenchKey) + ".*");
  requireScenarioKeys(settings, std::move(engineKeys));
  settings.applyTo(Parameters::of(run));
  const Section section(settings, kTestbenchKey);
  if (!section.hasKeys() || !settings.within(kOwnWorkload).empty()) {
    workloads.emplace_back(kOwnWorkload, readWorkload(settings, origin));
  }
  if (section.hasKeys()) addTestbench(section, settings, *this);
}

}  // namespace joinsim
