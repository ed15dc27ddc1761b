#include "platform/scenario/section.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "platform/support/wording.h"

namespace joinsim {

Section::Section(const Settings& settings, const std::string& key) : key_(key) {
  for (const Setting& setting : settings) take(setting);
}

void Section::take(const Setting& setting) {
  if (!isAtOrBelow(setting.key, key_)) return;
  if (!isGiven()) {
    where_ = setting.where;
    const auto depth = static_cast<std::size_t>(std::ranges::count(key_, '.'));
    if (depth < setting.keyLines.size()) where_.line = setting.keyLines[depth];
  }
  if (setting.key == key_) {
    own_ = &setting;
  } else {
    below_.push_back(&setting);
  }
}

Section Section::operator[](std::string_view name) const {
  Section child(fmt::format("{}.{}", key_, name), where_);
  for (const Setting* setting : below_) child.take(*setting);
  return child;
}

std::vector<Section> Section::children() const {
  std::vector<Section> children;
  std::map<std::string, std::size_t> places;
  for (const Setting* setting : below_) {
    const std::string key = setting->key.substr(0, setting->key.find('.', key_.size() + 1));
    const auto [place, isNew] = places.try_emplace(key, children.size());
    if (isNew) children.push_back({key, where_});
    children[place->second].take(*setting);
  }
  return children;
}

std::vector<Section> Section::entries() const {
  if (own_ != nullptr && own_->kind != Setting::Kind::empty) {
    refuse(fmt::format("{} takes keys in braces, not a {}", key_, isList() ? "list" : "value"));
  }
  return children();
}

void Section::allow(const std::vector<std::string>& names) const {
  if (names.empty() && (isValue() || hasKeys())) {
    refuse(fmt::format("{} takes nothing; write '{}: {{}}'", key_, name()));
  }
  if (isValue()) refuse(fmt::format("{} takes keys in braces, such as {}", key_, names.front()));
  for (const Section& entry : entries()) {
    if (std::ranges::count(names, entry.name()) > 0) continue;
    entry.refuse("unknown key " + inQuotes(entry.key()) + suggestion(entry.name(), names));
  }
}

std::vector<Section> Section::items() const {
  if (isGiven() && (!isList() || !own_->items.empty())) {
    refuse(key_ + " takes a list, each of whose items is in braces or brackets");
  }
  // Sort by index, since --set moves the item that it overrides to the end.
  std::vector<Section> items = children();
  std::ranges::stable_sort(
      items, {}, [](const Section& item) { return std::pair(item.key_.size(), item.key_); });
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (items[index].name() == std::to_string(index)) continue;
    items[index].refuse(fmt::format("{} is no item of {}, which has {}, numbered from 0",
                                    inQuotes(items[index].name()), key_, counted(index, "item")));
  }
  return items;
}

const Setting& Section::value() const {
  if (!isGiven()) refuse(key_ + " is missing");
  if (hasKeys()) {
    refuse(key_ + (isList() ? " holds plain values only" : " takes a value, not keys"));
  }
  return *own_;
}

std::uint64_t Section::number(const Range& range, std::string_view unit) const {
  return value().number(range, unit);
}

std::uint64_t Section::numberOr(std::uint64_t byDefault, const Range& range,
                                std::string_view unit) const {
  return isGiven() ? number(range, unit) : byDefault;
}

std::vector<std::uint64_t> Section::numbers(const Range& range) const {
  const Setting& list = value();
  if (!isList()) refuse(key_ + " takes a list in brackets, such as [1, 2]");
  std::vector<std::uint64_t> numbers;
  for (const std::string& item : list.items) {
    numbers.push_back(Setting::of(key_, item, list.where).number(range));
  }
  return numbers;
}

std::size_t Section::choice(const std::vector<std::string>& choices) const {
  return isGiven() ? value().choice(choices) : 0;
}

}  // namespace joinsim
