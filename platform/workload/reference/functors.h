#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "modules/base/host_call.h"
#include "platform/workload/functors/pattern.h"
#include "platform/workload/relations/dictionary.h"

namespace joinsim::reference {

/// The reference evaluator's functors on symbols and records. They are implemented separately from
/// HostFunctions, with their own dictionary, so that each checks the other.
class Functors {
 public:
  explicit Functors(Dictionary dictionary) : dictionary_(std::move(dictionary)) {}

  const Dictionary& dictionary() const { return dictionary_; }

  /// Returns whether the call has a value that agrees with the variables already bound.
  bool evaluate(const HostCall& call, std::vector<Value>& binding);

 private:
  using Values = std::vector<Value>;

  std::optional<Values> resultsOf(HostFunction function, const Values& arguments);
  std::string textOf(HostFunction function, const Values& arguments) const;
  bool holds(HostFunction test, const std::string& first, const std::string& second);

  Dictionary dictionary_;
  std::map<std::string, Pattern> patterns_;
};

}  // namespace joinsim::reference
