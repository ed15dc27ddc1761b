#pragma once

#include <vector>

#include "modules/leapfrog/evaluator/stage.h"

namespace joinsim::leapfrog {

/// Splits a join into tasks: cuts the keys into ranges that hold equal shares of a trie's root
/// slice.
///
/// Timing: each cut reads one node. One read starts per cycle, with at most `reads` in flight.
class RangeSplitter : public Stage {
 public:
  struct Config {
    unsigned reads = 1;

    void declare(Parameters& parameters);
  };

  RangeSplitter(const sc_core::sc_module_name& name, const StageContext& context,
                const Config& config)
      : Stage(name, context), config_(config) {}

  /// At most `parts` ranges, which together cover every key.
  std::vector<KeyRange> split(const StoredTrie& trie, unsigned parts);

 private:
  const Config config_;
};

}  // namespace joinsim::leapfrog
