#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace joinsim {

/// A parameter of a registered class. Scenarios, --set and sweeps reach it like any other.
struct ParameterSpec {
  std::string name;
  std::uint64_t byDefault = 0;
  std::uint64_t min = 0;
  std::uint64_t max = 0;
  std::string unit;
  std::string meaning;
};

/// The values of a registered class's parameters, by name.
struct ParameterValues {
  std::map<std::string, std::uint64_t> byName;

  /// Throws std::out_of_range if the class's Registration has no parameter of this name.
  std::uint64_t at(const std::string& name) const {
    const auto found = byName.find(name);
    if (found != byName.end()) return found->second;
    throw std::out_of_range("a class reads the parameter '" + name +
                            "', which it does not have; add it to its Registration");
  }
};

/// A class that a scenario can choose by name, wherever the model needs an `Interface`.
template <class Interface>
struct Implementation {
  std::string name;
  std::vector<ParameterSpec> parameters;
  std::function<std::unique_ptr<Interface>(const typename Interface::Setup&)> make;
};

/// Internal to joinsim.
namespace detail {

template <class T>
Implementation<typename T::Interface> implementationOf(std::string name,
                                                       std::vector<ParameterSpec> parameters = {}) {
  const auto make = [name](const typename T::Setup& setup) {
    if constexpr (std::is_constructible_v<T, const char*, const typename T::Setup&>) {
      return std::make_unique<T>(name.c_str(), setup);
    } else {
      return std::make_unique<T>(setup);
    }
  };
  return {std::move(name), std::move(parameters), make};
}

/// The classes registered for `Interface`. The list is filled before main() starts, and does not
/// change afterwards.
template <class Interface>
std::vector<Implementation<Interface>>& registered() {
  static std::vector<Implementation<Interface>> list;
  return list;
}

}  // namespace detail

/// Registers the class T under a name of lower-case letters, digits and underscores. Define a
/// Registration at namespace scope, in a source file of your executable:
///
///     const joinsim::Registration<MyPolicy> myPolicy("my_policy");
///
/// A policy derives from a class of joinsim/policies.h, and is constructed from its Setup. A block
/// derives from a class of joinsim/blocks.h, and is constructed from a module's name and its Setup.
template <class T>
struct Registration {
  explicit Registration(std::string name, std::vector<ParameterSpec> parameters = {}) {
    detail::registered<typename T::Interface>().push_back(
        detail::implementationOf<T>(std::move(name), std::move(parameters)));
  }
};

}  // namespace joinsim
