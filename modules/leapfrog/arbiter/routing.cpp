#include "modules/leapfrog/arbiter/routing.h"

#include <algorithm>

namespace joinsim {
namespace {

class RouteInTurn : public RoutingPolicy {
 public:
  using RoutingPolicy::RoutingPolicy;

  std::size_t chooseUnit(const std::vector<UnitState>& units) override {
    return giveTurnTo(next_, units.size());
  }
  void restart() override { next_ = 0; }

 protected:
  std::size_t nextInTurn() const { return next_; }
  std::size_t giveTurnTo(std::size_t unit, std::size_t units) {
    next_ = (unit + 1) % units;
    return unit;
  }

 private:
  std::size_t next_ = 0;
};

/// Chooses the unit that holds most of a task's likely pages, as in the thesis (5.2.1). If no unit
/// holds any, it chooses the next in turn.
class RouteByLikelyPages final : public RouteInTurn {
 public:
  using RouteInTurn::RouteInTurn;

  std::size_t chooseUnit(const std::vector<UnitState>& units) override {
    const auto best = std::ranges::max_element(units, {}, &UnitState::likelyPages);
    return best->likelyPages > 0 ? static_cast<std::size_t>(best - units.begin())
                                 : RouteInTurn::chooseUnit(units);
  }
};

/// Chooses the unit with the fewest busy PEs and queued tasks. A tie goes to the next in turn.
class RouteToLeastLoad final : public RouteInTurn {
 public:
  using RouteInTurn::RouteInTurn;

  std::size_t chooseUnit(const std::vector<UnitState>& units) override {
    const auto loadOf = [&](std::size_t unit) {
      return units[unit].busyPes + units[unit].queuedTasks;
    };
    std::size_t least = nextInTurn();
    for (std::size_t step = 1; step < units.size(); ++step) {
      const std::size_t unit = (nextInTurn() + step) % units.size();
      if (loadOf(unit) < loadOf(least)) least = unit;
    }
    return giveTurnTo(least, units.size());
  }
};

}  // namespace

template <>
std::vector<Implementation<RoutingPolicy>> builtIn<RoutingPolicy>() {
  return {detail::implementationOf<RouteByLikelyPages>("likely_pages"),
          detail::implementationOf<RouteInTurn>("round_robin"),
          detail::implementationOf<RouteToLeastLoad>("least_load")};
}

}  // namespace joinsim
