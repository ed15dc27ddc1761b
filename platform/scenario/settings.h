#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/support/text_file.h"

namespace joinsim {

/// Normalises a key: lower case except for a relation's name, and workload.facts.R.file becomes
/// workload.facts.R.
std::string canonicalKey(std::string_view key);

/// Only below this key may a list hold maps and lists. Such a list is stored as an empty list,
/// followed by a key for each item, named by the item's index.
inline constexpr const char* kTestbenchKey = "testbench";

bool isAtOrBelow(std::string_view key, std::string_view group);

/// One value of a scenario under its dotted key, with where it was given.
struct Setting {
  enum class Kind : std::uint8_t { empty, scalar, list };

  std::string key;
  Kind kind = Kind::empty;
  std::vector<std::string> items;
  Location where;                     ///< where the value was written
  std::vector<std::size_t> keyLines;  ///< the line of each part of the key, if read from a file
  std::filesystem::path folder;       ///< the base for a relative path in the value

  /// A value from the command line.
  static Setting of(const std::string& key, const std::string& value, const Location& where) {
    return {canonicalKey(key), Kind::scalar, {value}, where, {}, {}};
  }

  // Each accessor throws InputError for a value of another kind.
  const std::string& text() const;
  NamedFile file() const;
  /// If `unit` is "bytes", the value may also be a size such as 64KiB.
  std::uint64_t number(const Range& range, std::string_view unit = {}) const;
  std::size_t choice(const std::vector<std::string>& choices) const;
  /// A list, or names separated by commas.
  std::vector<std::string> names() const;
  /// A list, or one value that may hold commas.
  std::vector<std::string> list() const { return kind == Kind::list ? items : std::vector{text()}; }
};

/// A scenario as it was written: a flat list of settings that are not yet checked or interpreted.
class Settings {
 public:
  /// Adds a setting, in place of any with the same key. A list replaces all items of the old one.
  void set(Setting setting);

  /// Takes out a setting, or all those of a group.
  void erase(std::string_view key);

  const Setting* find(std::string_view key) const;
  /// Tells `notes` that a key has no effect, if it is set.
  void noteUnused(std::string_view key, std::string_view reason, const Notes& notes) const;
  /// The settings whose keys start with `group` and a dot.
  std::vector<const Setting*> within(std::string_view group) const;

  /// The settings at or below `key`, as if its last part stood at the top of a scenario.
  Settings lifted(std::string_view key) const;

  /// Throws InputError for the first key that is not among `known`. A known key that ends in ".*"
  /// allows any key below it.
  void requireKnown(const std::vector<std::string>& known) const;

  /// Sets each parameter that has a setting, after checking the value. Then checks each
  /// ParameterRule.
  void applyTo(const Parameters& parameters) const;

  auto begin() const { return settings_.begin(); }
  auto end() const { return settings_.end(); }

 private:
  std::vector<Setting> settings_;
};

/// The parts of a dotted key.
std::vector<std::string> partsOf(std::string_view key);

}  // namespace joinsim
