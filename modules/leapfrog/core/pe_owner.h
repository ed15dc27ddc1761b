#pragma once

#include <optional>

#include "modules/leapfrog/core/node_reader.h"
#include "tlm_sockets/clock/idle_signal.h"

namespace joinsim::leapfrog {

/// A breakdown of the time of several PEs, summed over them.
struct PeTimes {
  /// Parts of the busy time. The rest of it is control.
  struct Waits {
    MemoryWait memory;
    Cycles contention;
    Cycles host;
  };

  unsigned pes = 0;
  Cycles busy;
  std::optional<Waits> waits;  ///< unknown inside a user's block
};

/// The interface of a block that contains PEs: a core or a whole unit.
class PeOwner {
 public:
  virtual unsigned busyPes() const = 0;
  /// Wakes `observer` at each change of busyPes().
  virtual void observeBusyPes(Process& observer) = 0;
  virtual PeTimes times() const = 0;
  /// While draining, the block may drop its work.
  virtual void setDraining(bool draining) = 0;
  /// Drops any cached data from pages that have changed. The block is idle when this is called.
  virtual void invalidate(PageRange pages) = 0;

 protected:
  ~PeOwner() = default;
};

}  // namespace joinsim::leapfrog
