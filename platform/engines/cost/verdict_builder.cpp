#include "platform/engines/cost/verdict_builder.h"

#include <algorithm>
#include <functional>
#include <set>
#include <stdexcept>
#include <utility>

namespace joinsim {

VerdictBuilder::VerdictBuilder(Parameters own, Parameters reference)
    : own_(std::move(own)), reference_(std::move(reference)) {}

const Parameter& VerdictBuilder::find(const Parameters& parameters, const std::string& key) {
  if (const Parameter* parameter = parameters.find(key)) return *parameter;
  throw std::logic_error("the verdict names the unknown key " + key);
}

std::uint64_t VerdictBuilder::widened(const std::string& key, std::uint64_t factor) const {
  return std::min(std::max(factor * valueOf(key), find(reference_, key).get()),
                  find(own_, key).range.max);
}

void VerdictBuilder::shorten(const std::string& key, const Reliefs& events, double chance) {
  lower(key, find(reference_, key).get(), events, chance);
}

void VerdictBuilder::halve(const std::string& key, const Reliefs& events, double chance) {
  const std::uint64_t sound = find(reference_, key).get();
  lower(key, valueOf(key) > sound ? sound : valueOf(key) / 2, events, chance);
}

void VerdictBuilder::lower(const std::string& key, std::uint64_t value, Reliefs events,
                           double chance) {
  noteBearing(key, events);
  if (value >= valueOf(key)) return;
  const auto less = static_cast<double>(valueOf(key) - value);
  // A count of events that was guessed may stand for more time than the demand has.
  for (Relief& relief : events) {
    relief.cycles = less * std::min(relief.cycles, relief.demand.busy / (*this)[key]);
  }
  change({{{key, value}}}, events, chance);
}

void VerdictBuilder::widen(const std::string& key, std::uint64_t factor, const Reliefs& work,
                           double chance) {
  const std::uint64_t value = widened(key, factor);
  noteBearing(key, work);
  if (value <= valueOf(key)) return;
  Reliefs reliefs = work;
  for (Relief& relief : reliefs) {
    if (relief.cycles <= 0) continue;
    relief.cycles = std::min(relief.cycles, relief.demand.busy) *
                    (1 - (*this)[key] / static_cast<double>(value));
  }
  change({{{key, value}}}, reliefs, chance);
}

void VerdictBuilder::change(const Change& change, const Reliefs& reliefs, double chance) {
  noteBearing(change.values.front().first, reliefs);
  Change full = checked(change);
  if (!full.values.empty()) offers_.push_back({std::move(full), reliefs, chance});
}

void VerdictBuilder::noteBearing(const std::string& key, const Reliefs& reliefs) {
  for (const Relief& relief : reliefs) {
    std::vector<std::string>& keys = keys_[resourceOf(relief.demand)];
    if (std::ranges::count(keys, key) == 0) keys.push_back(key);
  }
}

Change VerdictBuilder::checked(const Change& change) const {
  Change full;
  std::vector<std::pair<const Parameter*, std::uint64_t>> before;
  bool isValid = true;
  for (const auto& [key, value] : change.values) {
    const Parameter& parameter = find(own_, key);
    const std::vector<std::string>& choices = parameter.choices;
    const std::uint64_t number =
        choices.empty()
            ? std::get<std::uint64_t>(value)
            : static_cast<std::uint64_t>(std::ranges::find(choices, std::get<std::string>(value)) -
                                         choices.begin());
    isValid = isValid && parameter.range.contains(number);
    if (!isValid || number == parameter.get()) continue;
    before.emplace_back(&parameter, parameter.get());
    parameter.set(number);
    full.values.emplace_back("hardware." + key, value);
  }
  for (const ParameterRule& rule : own_.rules()) isValid = isValid && rule.violation().empty();
  for (const auto& [parameter, value] : before) parameter->set(value);
  return isValid ? full : Change();
}

// Halving a latency, or doubling the servers, can at best halve a run. A larger capacity can gain
// more, so it has no such bound.
double VerdictBuilder::boundByFactor(const Change& change) const {
  const auto& [key, value] = change.values.front();
  const std::string keyBelowHardware = key.substr(key.find('.') + 1);
  const Parameter& parameter = find(own_, keyBelowHardware);
  const std::set<std::string> units{"cycles",  "ps",    "ns",       "PEs",    "units",  "handlers",
                                    "streams", "banks", "channels", "blocks", "threads"};
  if (change.values.size() > 1 || !units.contains(parameter.unit)) return 1;
  const auto [less, more] = std::minmax({parameter.get(), std::get<std::uint64_t>(value)});
  return 1 - static_cast<double>(less) / static_cast<double>(more);
}

Verdict VerdictBuilder::verdict() const {
  std::vector<Remedy> all;
  for (const auto& [change, reliefs, chance] : offers_) {
    Remedy& remedy = all.emplace_back(Remedy{change});
    Reliefs likely = reliefs;
    for (Relief& relief : likely) {
      if (relief.cycles > 0) relief.cycles *= chance;
    }
    remedy.likelyGain = likelyGain(likely);
    remedy.largestGain = std::min(largestGain(reliefs), boundByFactor(change));
    remedy.likelyGain = std::min(remedy.likelyGain, remedy.largestGain);
  }
  std::ranges::stable_sort(all, std::greater(), &Remedy::likelyGain);
  Verdict verdict{mainCause(), {}, keys_};
  for (Remedy& remedy : all) {
    if (std::ranges::count(verdict.remedies, remedy.change, &Remedy::change) > 0) continue;
    verdict.remedies.push_back(std::move(remedy));
  }
  return verdict;
}

}  // namespace joinsim
