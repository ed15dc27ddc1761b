#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "platform/scenario/settings.h"

namespace joinsim {

/// Reads one key of a scenario and all keys below it. Use it for what Parameters cannot describe,
/// such as a list of maps. Each accessor throws InputError if the value is missing or of another
/// kind.
class Section {
 public:
  /// `settings` must outlive the Section.
  Section(const Settings& settings, const std::string& key);

  const std::string& key() const { return key_; }
  /// The last part of its key.
  std::string name() const { return key_.substr(key_.rfind('.') + 1); }
  /// Where the key was written. For a missing key, where the map that lacks it was written.
  const Location& where() const { return where_; }
  bool isGiven() const { return own_ != nullptr || !below_.empty(); }
  bool hasKeys() const { return !below_.empty(); }
  bool isList() const { return own_ != nullptr && own_->kind == Setting::Kind::list; }
  /// Whether the key holds a plain value, or a list of plain values.
  bool isValue() const {
    return own_ != nullptr && own_->kind != Setting::Kind::empty && !hasKeys();
  }

  Section operator[](std::string_view name) const;
  /// The entries of a map, in the order in which they were written.
  std::vector<Section> entries() const;
  /// Throws InputError unless this is a map whose keys are all among `names`.
  void allow(const std::vector<std::string>& names) const;
  /// The items of a list of maps or of lists. Empty if the key is not given.
  std::vector<Section> items() const;

  const Setting& value() const;
  std::uint64_t number(const Range& range, std::string_view unit = {}) const;
  std::uint64_t numberOr(std::uint64_t byDefault, const Range& range,
                         std::string_view unit = {}) const;
  std::vector<std::uint64_t> numbers(const Range& range) const;
  /// The first choice is the default.
  std::size_t choice(const std::vector<std::string>& choices) const;
  bool isOn() const { return choice({"off", "on"}) == 1; }

  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(where_, cause); }

 private:
  Section(std::string key, Location where) : key_(std::move(key)), where_(std::move(where)) {}
  void take(const Setting& setting);
  std::vector<Section> children() const;

  std::string key_;
  Location where_;
  const Setting* own_ = nullptr;
  std::vector<const Setting*> below_;
};

}  // namespace joinsim
