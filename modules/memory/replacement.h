#pragma once

#include <joinsim/policies.h>
#include <memory>
#include <vector>

#include "modules/base/choice.h"

namespace joinsim {

template <>
std::vector<Implementation<ReplacementPolicy>> builtIn<ReplacementPolicy>();

namespace memory {

using Replacement = Choice<ReplacementPolicy>;

/// Asks a ReplacementPolicy for a cache's victim: offer() each way that may be evicted, then call
/// choose().
class VictimChooser {
 public:
  VictimChooser(const Replacement& choice, std::size_t sets, std::size_t ways)
      : policy_(choice.make({sets, ways, {}})) {}

  void offer(const CacheWay& way) { offered_.push_back(way); }

  /// Returns the victim's index among the ways offered since the last call.
  std::size_t choose(std::size_t set) {
    const std::size_t victim =
        checkedChoice(policy_->chooseVictim(set, offered_), offered_.size(), policy_->name());
    offered_.clear();
    return victim;
  }

  void restart() { policy_->restart(); }

 private:
  std::unique_ptr<ReplacementPolicy> policy_;
  std::vector<CacheWay> offered_;
};

}  // namespace memory
}  // namespace joinsim
