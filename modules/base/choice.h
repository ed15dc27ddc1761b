#pragma once

#include <algorithm>
#include <joinsim/registration.h>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "modules/base/parameters.h"

namespace joinsim {

/// The project's own implementations of an interface. The first is the default.
template <class Interface>
std::vector<Implementation<Interface>> builtIn();

/// The part of a Config that chooses an implementation by name, among the project's own and those
/// that the user has registered. It also holds the parameters of every implementation.
template <class Interface>
class Choice {
 public:
  Choice() = default;
  explicit Choice(std::string_view name)
      : index_(static_cast<std::size_t>(std::ranges::find(all(), name, &Entry::name) -
                                        all().begin())) {}

  const std::string& name() const { return all().at(index_).name; }
  bool isDefault() const { return index_ == 0; }

  /// Declares `key`, and beside it a group for each implementation that has parameters.
  void declare(Parameters& parameters, std::string_view key, std::string_view meaning) {
    std::vector<std::string> names;
    for (const Entry& entry : all()) names.push_back(entry.name);
    parameters.addChoice(key, index_, names, meaning);
    const std::string group(key.substr(0, key.rfind('.') + 1));
    for (const Entry& entry : all()) {
      for (const ParameterSpec& spec : entry.parameters) {
        std::uint64_t& value =
            values_[entry.name].byName.try_emplace(spec.name, spec.byDefault).first->second;
        parameters
            .add(group + entry.name + "." + spec.name, value, spec.unit, {spec.min, spec.max},
                 spec.meaning)
            .whyUnused = [this, &entry, &spec, &value] {
          const bool isUnused = name() != entry.name && value != spec.byDefault;
          return isUnused ? name() + " is selected, and not " + entry.name : "";
        };
      }
    }
  }

  /// The object becomes a child of the module that is being constructed.
  std::unique_ptr<Interface> make(typename Interface::Setup setup) const {
    const Entry& entry = all().at(index_);
    if (values_.contains(entry.name)) setup.parameters = values_.at(entry.name);
    for (const ParameterSpec& spec : entry.parameters) {
      setup.parameters.byName.try_emplace(spec.name, spec.byDefault);
    }
    return entry.make(setup);
  }

 private:
  using Entry = Implementation<Interface>;

  static const std::vector<Entry>& all() {
    static const std::vector<Entry> list = [] {
      std::vector<Entry> entries = builtIn<Interface>();
      for (const Entry& entry : detail::registered<Interface>()) {
        requireKeyName(entry.name);
        for (const ParameterSpec& spec : entry.parameters) requireKeyName(spec.name);
        if (std::ranges::count(entries, entry.name, &Entry::name) > 0) {
          throw std::logic_error("the name '" + entry.name +
                                 "' is taken; register the class under another");
        }
        entries.push_back(entry);
      }
      return entries;
    }();
    return list;
  }

  static void requireKeyName(const std::string& name) {
    if (!name.empty() &&
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos) {
      return;
    }
    throw std::logic_error(
        "'" + name + "' cannot be registered; use lower-case letters, digits and underscores");
  }

  std::size_t index_ = 0;
  std::map<std::string, ParameterValues> values_;  ///< by implementation
};

/// Returns `index`, a policy's choice among `count` options. Raises a SystemC error if the index is
/// out of range.
std::size_t checkedChoice(std::size_t index, std::size_t count, const char* policy);

}  // namespace joinsim
