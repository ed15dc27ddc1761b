#include "platform/scenario/settings.h"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <fmt/format.h>

#include "platform/support/wording.h"
#include "platform/workload/relations/value.h"

namespace joinsim {
namespace {

struct Size {
  std::string digits;
  std::optional<std::string> unit;
};

Size splitUnit(std::string text) {
  std::erase_if(text, [](char character) { return character == '_' || character == ' '; });
  const std::size_t end = text.find_last_of("0123456789") + 1;
  if (end == 0 || end == text.size() || text.starts_with("0x")) return {text, {}};
  return {text.substr(0, end), lowerCase(text.substr(end))};
}

/// Saturates.
std::optional<std::int64_t> parseSize(const Size& size) {
  constexpr std::array<std::string_view, 5> kUnits{"b", "kib", "mib", "gib", "tib"};
  const auto* unit = std::ranges::find(kUnits, size.unit.value_or("b"));
  if (unit == kUnits.end()) return std::nullopt;
  if (unit == kUnits.begin()) return parseWholeNumber(size.digits);
  // In thousandths, so that 1.5MiB is exact.
  const auto thousandths = parseWholeNumber(size.digits + "e3");
  const auto shift = 10 * (unit - kUnits.begin());
  constexpr std::int64_t kLargest = std::numeric_limits<std::int64_t>::max();
  if (!thousandths || *thousandths < 0) return thousandths;
  if (*thousandths > kLargest >> shift) return kLargest;
  return (*thousandths << shift) % 1000 == 0 ? std::optional((*thousandths << shift) / 1000)
                                             : std::nullopt;
}

std::string joined(const std::vector<std::string>& parts, std::size_t count) {
  return fmt::format("{}", fmt::join(std::span(parts).first(count), "."));
}

// Walks down the known keys a part at a time, so that the error is on the misspelt part's line.
void requireKnownKey(const Setting& setting, std::vector<std::vector<std::string>> candidates) {
  const std::vector<std::string> parts = partsOf(setting.key);
  for (std::size_t depth = 0; depth < parts.size(); ++depth) {
    std::vector<std::string> siblings;
    for (const auto& known : candidates) {
      if (known.size() > depth && std::ranges::count(siblings, known[depth]) == 0) {
        siblings.push_back(known[depth]);
      }
    }
    if (std::ranges::count(siblings, "*") > 0) return;
    std::erase_if(candidates, [&](const auto& known) {
      return known.size() <= depth || known[depth] != parts[depth];
    });
    if (!candidates.empty()) continue;

    Location where = setting.where;
    if (depth < setting.keyLines.size()) where.line = setting.keyLines[depth];
    if (siblings.empty()) {
      throw InputError(where, joined(parts, depth) + " takes a value, not keys");
    }
    throw InputError(where, "unknown key " + inQuotes(joined(parts, depth + 1)) +
                                suggestion(parts[depth], siblings));
  }
  const bool isGroup = std::ranges::count(candidates, parts) == 0;
  if (isGroup && setting.kind != Setting::Kind::empty) {
    const std::string& example = candidates.front()[parts.size()];
    throw InputError(setting.where, setting.key + " takes keys, not a value" +
                                        (example == "*" ? "" : ", such as " + example));
  }
}

}  // namespace

std::vector<std::string> partsOf(std::string_view key) {
  std::vector<std::string> parts;
  boost::split(parts, key, boost::is_any_of("."));
  return parts;
}

bool isAtOrBelow(std::string_view key, std::string_view group) {
  return key.starts_with(group) && (key.size() == group.size() || key[group.size()] == '.');
}

std::string canonicalKey(std::string_view key) {
  std::string lower = lowerCase(key);
  for (const std::string_view group :
       {"workload.facts.", "workload.generate.", "workload.variable_order."}) {
    // An axis and a step of a testbench have a workload below other keys.
    const std::size_t start = ("." + lower).find("." + std::string(group));
    if (start == std::string::npos) continue;
    const std::string_view rest = key.substr(start + group.size());
    const std::string_view relation = rest.substr(0, rest.find('.'));
    lower.replace(start + group.size(), relation.size(), relation);
    const bool namesFile =
        group == "workload.facts." && relation != rest && lower.ends_with(".file");
    if (namesFile) lower.resize(lower.rfind('.'));
  }
  return lower;
}

const std::string& Setting::text() const {
  if (kind == Kind::list) throw InputError(where, key + " takes one value, not a list");
  if (kind == Kind::empty || items.front().empty()) throw InputError(where, key + " has no value");
  return items.front();
}

NamedFile Setting::file() const {
  return {text() == "-" ? "-" : folder / text(), where};
}

std::uint64_t Setting::number(const Range& range, std::string_view unit) const {
  const Size size = splitUnit(text());
  const auto value = size.unit && unit != "bytes" ? std::nullopt : parseSize(size);
  if (!value && unit == "bytes") {
    throw InputError(
        where, key + " must be whole bytes, or a size in KiB, MiB or GiB, not " + inQuotes(text()));
  }
  if (!value) {
    throw InputError(where, fmt::format("{} must be a whole number{}{}, not {}", key,
                                        unit.empty() ? "" : " of ", unit, inQuotes(text())));
  }
  if (*value < 0 || !range.contains(static_cast<std::uint64_t>(*value))) {
    throw InputError(where, fmt::format("{} is out of range: {} is not {}{}", key, text(),
                                        range.powerOfTwo ? "" : "within ", range.describe()));
  }
  return static_cast<std::uint64_t>(*value);
}

std::size_t Setting::choice(const std::vector<std::string>& choices) const {
  const auto isOn = choices.front() == "off" ? parseSwitch(text()) : std::nullopt;
  const auto found = std::ranges::find(choices, isOn ? (*isOn ? "on" : "off") : lowerCase(text()));
  if (found == choices.end()) {
    throw InputError(where, key + " cannot be " + inQuotes(text()) + suggestion(text(), choices));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::vector<std::string> Setting::names() const {
  if (kind == Kind::list) return items;
  std::vector<std::string> names;
  boost::split(names, text(), boost::is_any_of(", "), boost::token_compress_on);
  return names;
}

void Settings::set(Setting setting) {
  if (setting.kind == Setting::Kind::list && isAtOrBelow(setting.key, kTestbenchKey)) {
    erase(setting.key);
  }
  std::erase_if(settings_, [&](const Setting& other) { return other.key == setting.key; });
  settings_.push_back(std::move(setting));
}

void Settings::erase(std::string_view key) {
  std::erase_if(settings_, [&](const Setting& setting) { return isAtOrBelow(setting.key, key); });
}

const Setting* Settings::find(std::string_view key) const {
  const auto found = std::ranges::find(settings_, key, &Setting::key);
  return found == settings_.end() ? nullptr : &*found;
}

void Settings::noteUnused(std::string_view key, std::string_view reason, const Notes& notes) const {
  if (const Setting* given = find(key)) {
    notes(fmt::format("{}: {} has no effect, since {}", given->where.text(), key, reason));
  }
}

std::vector<const Setting*> Settings::within(std::string_view group) const {
  std::vector<const Setting*> found;
  for (const Setting& setting : settings_) {
    if (setting.key.starts_with(std::string(group) + ".")) found.push_back(&setting);
  }
  return found;
}

Settings Settings::lifted(std::string_view key) const {
  const std::size_t dropped = key.rfind('.') + 1;
  const auto droppedParts = static_cast<std::size_t>(std::ranges::count(key, '.'));
  Settings lifted;
  for (const Setting& setting : settings_) {
    if (!isAtOrBelow(setting.key, key)) continue;
    Setting& copy = lifted.settings_.emplace_back(setting);
    copy.key.erase(0, dropped);
    const std::size_t lines = std::min(droppedParts, copy.keyLines.size());
    copy.keyLines.erase(copy.keyLines.begin(),
                        copy.keyLines.begin() + static_cast<std::ptrdiff_t>(lines));
  }
  return lifted;
}

void Settings::requireKnown(const std::vector<std::string>& known) const {
  std::vector<std::vector<std::string>> candidates;
  for (const std::string& key : known) candidates.push_back(partsOf(key));
  for (const Setting& setting : settings_) requireKnownKey(setting, candidates);
}

void Settings::applyTo(const Parameters& parameters) const {
  for (const Parameter& parameter : parameters) {
    if (const Setting* setting = find(parameter.key)) {
      parameter.set(parameter.choices.empty() ? setting->number(parameter.range, parameter.unit)
                                              : setting->choice(parameter.choices));
    }
  }
  for (const ParameterRule& rule : parameters.rules()) {
    const std::string violation = rule.violation();
    if (violation.empty()) continue;
    for (const std::string& key : rule.keys) {
      if (const Setting* setting = find(key)) {
        throw InputError(setting->where, fmt::format("{} is out of range: {}", key, violation));
      }
    }
  }
}

}  // namespace joinsim
