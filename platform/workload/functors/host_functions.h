#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "modules/base/host_call.h"
#include "platform/workload/functors/pattern.h"
#include "platform/workload/relations/dictionary.h"

namespace joinsim {

/// Evaluates functors on symbols and records, and adds the values that they create to a dictionary.
class HostFunctions {
 public:
  static constexpr std::size_t kLongestSymbol = 1 << 20;
  static constexpr std::size_t kMostSymbolBytes = 1 << 30;

  explicit HostFunctions(Dictionary& dictionary) : dictionary_(dictionary) {}

  /// Returns whether the function has a value or, for a test, whether it holds. Throws HostLimit,
  /// and std::out_of_range for a call that does not fit this dictionary.
  bool call(HostFunction function, std::span<const Value> arguments, std::vector<Value>& results);

 private:
  using Arguments = std::span<const Value>;

  bool unpack(unsigned constructor, Value record, std::vector<Value>& fields) const;
  std::optional<Value> valueOf(HostFunction function, Arguments arguments);
  bool holds(HostFunction function, Arguments arguments);
  const std::string& symbolAt(Arguments arguments, std::size_t index) const;
  Value enter(std::string_view symbol);

  Dictionary& dictionary_;
  std::map<Value, Pattern> patterns_;
  std::size_t symbolBytes_ = 0;  ///< the total size of the symbols created so far
};

}  // namespace joinsim
