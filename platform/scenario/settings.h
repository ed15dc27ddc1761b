#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "modules/base/parameters.h"
#include "platform/support/text_file.h"

namespace joinsim {

/// In lower case, but for the name of a relation. workload.facts.R.file is workload.facts.R.
std::string canonicalKey(std::string_view key);

/// Below this key a list may hold maps and lists. Each item is then a key of its own, named by its
/// index, and the list is an empty one that stands before them.
inline constexpr const char* kTestbenchKey = "testbench";

bool isAtOrBelow(std::string_view key, std::string_view group);

/// One value of a scenario under its dotted key, with where it was given.
struct Setting {
  enum class Kind : std::uint8_t { empty, scalar, list };

  std::string key;
  Kind kind = Kind::empty;
  std::vector<std::string> items;
  Location where;                     ///< of the value
  std::vector<std::size_t> keyLines;  ///< of each part of the key, if it comes from a file
  std::filesystem::path folder;       ///< what a path in it is relative to

  /// A value from the command line.
  static Setting of(const std::string& key, const std::string& value, const Location& where) {
    return {canonicalKey(key), Kind::scalar, {value}, where, {}, {}};
  }

  // Each refuses a value of another kind.
  const std::string& text() const;
  NamedFile file() const;
  /// A number of bytes may be a size, as 64KiB.
  std::uint64_t number(const Range& range, std::string_view unit = {}) const;
  std::size_t choice(const std::vector<std::string>& choices) const;
  /// A list, or names separated by commas.
  std::vector<std::string> names() const;
  /// A list, or one value that may hold commas.
  std::vector<std::string> list() const { return kind == Kind::list ? items : std::vector{text()}; }
};

/// A scenario as it was written: a flat list of settings that no one has interpreted yet.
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

  /// Refuses the first key that is not among `known`. One that ends in ".*" stands for any there.
  void requireKnown(const std::vector<std::string>& known) const;

  /// Sets each parameter that has a setting, after checking the value. Then checks the rules.
  void applyTo(const Parameters& parameters) const;

  auto begin() const { return settings_.begin(); }
  auto end() const { return settings_.end(); }

 private:
  std::vector<Setting> settings_;
};

/// The parts of a dotted key.
std::vector<std::string> partsOf(std::string_view key);

}  // namespace joinsim
