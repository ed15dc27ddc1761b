#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "modules/base/block.h"

namespace joinsim {

/// Time that went to one cause.
struct TimeSpent {
  std::string cause;
  double amount = 0;  ///< in any unit that a breakdown's causes share
};

/// One round of joins in one stratum, and the update that followed it.
struct IterationReport {
  unsigned stratum = 0;
  bool isRecursive = false;
  std::uint64_t delta = 0;                                 ///< tuples that were new
  std::vector<std::pair<std::string_view, Cycles>> steps;  ///< the same steps in every iteration
};

/// A read-only view of what an engine's hardware has done, whichever host drives it.
class Monitor {
 public:
  /// The block whose counters are the run's statistics.
  virtual const Block& hardware() const = 0;
  /// The cycle of the first task. Cycles are counted from there.
  virtual std::optional<Cycles> startedAt() const = 0;
  /// From the end of the work until the last result was in its destination.
  virtual Cycles deliveryTime() const = 0;
  /// Tuples that the joins have produced so far, duplicates included.
  virtual std::uint64_t results() const = 0;
  virtual std::vector<TimeSpent> breakdown(Cycles elapsed) const = 0;
  virtual std::vector<IterationReport> iterations() const = 0;
  /// The size of a derived relation, for a run that has started.
  virtual std::uint64_t tuplesSoFar(unsigned relation) const = 0;

 protected:
  ~Monitor() = default;
};

}  // namespace joinsim
