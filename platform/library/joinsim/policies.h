#pragma once

#include <cstddef>
#include <cstdint>
#include <joinsim/counter.h>
#include <joinsim/registration.h>
#include <vector>

#include <systemc>

// The base classes for your own policies. A policy only makes a choice, and takes no simulated
// time: the block that calls it has the same latency with every policy.

namespace joinsim {

/// What a cache knows about one way of a set. The two times are only for ordering: a larger one is
/// later.
struct CacheWay {
  std::uint64_t tag = 0;  ///< identifies the page, line or entry that the way holds
  std::uint64_t filledAt = 0;
  std::uint64_t lastUsedAt = 0;
  std::uint64_t hits = 0;  ///< since the way was filled; a cache may stop counting at 65,535
};

/// Chooses what a cache evicts. Each cache has its own instance.
class ReplacementPolicy : public sc_core::sc_object, public Counted {
 public:
  using Interface = ReplacementPolicy;

  struct Setup {
    std::size_t sets = 0;
    std::size_t ways = 0;
    ParameterValues parameters;
  };

  explicit ReplacementPolicy(const Setup& /*setup*/) : sc_object("replacement") {}

  /// Returns the index in `ways` of the way to evict. The set is full, and `ways` lists only those
  /// of its ways that may be evicted now. If the eviction is delayed, the cache asks again.
  virtual std::size_t chooseVictim(std::size_t set, const std::vector<CacheWay>& ways) = 0;

  /// Forgets earlier jobs, so that the same job takes the same cycles again.
  virtual void restart() {}
};

/// What the arbiter knows about one unit when it routes a task.
struct UnitState {
  /// How many of the pages that the task will read first were last sent to this unit, and so are
  /// likely to be in its cache.
  unsigned likelyPages = 0;
  unsigned busyPes = 0;
  unsigned queuedTasks = 0;
};

/// Chooses the unit for each task that passes through the arbiter.
class RoutingPolicy : public sc_core::sc_object, public Counted {
 public:
  using Interface = RoutingPolicy;

  struct Setup {
    std::size_t units = 0;
    ParameterValues parameters;
  };

  explicit RoutingPolicy(const Setup& /*setup*/) : sc_object("routing") {}

  /// Returns the index in `units` of the unit that gets the task.
  virtual std::size_t chooseUnit(const std::vector<UnitState>& units) = 0;

  /// Forgets earlier jobs, so that the same job takes the same cycles again.
  virtual void restart() {}
};

}  // namespace joinsim
