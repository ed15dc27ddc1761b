#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace joinsim {

/// A rough account of a run's time, from which the effect of a change can be estimated.
///
/// A run is a series of phases. Within a phase, resources work side by side, so its length follows
/// the busiest of them, and the others as far as they come close to that.
class TimeModel {
 public:
  /// One kind of work that a resource did in one phase. A resource has one or more identical
  /// servers, such as its PEs or banks.
  struct Demand {
    std::size_t index = 0;
    double busy = 0;  ///< cycles, summed over all of the resource's servers
  };

  /// Busy cycles that a change takes off a demand. They are negative if it adds some.
  struct Relief {
    Relief(Demand itsDemand, double itsCycles) : demand(itsDemand), cycles(itsCycles) {}
    /// All of the demand.
    Relief(Demand itsDemand) : Relief(itsDemand, itsDemand.busy) {}  // NOLINT(*-explicit-*)

    Demand demand;
    double cycles;
  };

  /// What the most time went to.
  struct Cause {
    std::string name;
    double share = 0;
  };

  /// The demands that are added from now on belong to a new phase of this length.
  void beginPhase(double cycles) { phases_.push_back(cycles); }
  /// `cause` names this kind of work, if the resource's name does not say enough.
  Demand add(const std::string& resource, double busy, double servers = 1,
             const std::string& cause = {});
  /// A phase in which only one resource works.
  Demand addAlone(const std::string& resource, double cycles, const std::string& cause = {});

  const std::string& resourceOf(Demand demand) const { return demands_[demand.index].resource; }
  Cause mainCause() const;

  // The gain of a change with these reliefs, as a share of the run's cycles:
  double likelyGain(std::span<const Relief> reliefs) const;
  /// An upper bound by Amdahl's law, as if the run had waited for all of the relieved work.
  double largestGain(std::span<const Relief> reliefs) const;

 private:
  struct Entry {
    std::size_t phase = 0;
    std::size_t group = 0;  ///< the first entry of this phase and resource
    std::string resource;
    std::string cause;
    double servers = 1;
    double cycles = 0;  ///< of each server
  };

  /// The busy cycles of each resource in a phase, at the index of the resource's first entry.
  std::vector<double> loadsIn(std::size_t phase, std::span<const Relief> reliefs) const;
  double cycles() const;

  std::vector<double> phases_;
  std::vector<Entry> demands_;
};

}  // namespace joinsim
